using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>
/// The distributions of an index, one for each class of scale, shape and mean and each quantizer (format, section 15). They are counted
/// from what the encoder chooses, so they know its dead zones. A symbol names an index's <i>place</i>: its bin, counted from the mean's.
/// </summary>
internal sealed unsafe class IndexTables : IDisposable
{
    public const int Scales = 44, Shapes = 3, Means = 16, Count = Scales * Shapes * Means * 2;

    /// <summary>Places up to four from the middle are a symbol each. Then come two places, four places, and a tail.</summary>
    public const int Symbols = 15, Middle = 7, LastSingle = 4, FirstOfTail = 11;

    /// <summary>From one table to the next, among the edges and among the costs.</summary>
    public const int Stride = Symbols + 1, CostStride = 2 * (FirstOfTail + 1);

    /// <summary>Costs count in this many parts of a bit.</summary>
    public const int CostUnit = 1024;

    private readonly Arena arena = new();
    private readonly Lazy<nint> costs;

    /// <param name="innerEdges">For each table, the first slot of each symbol but the first. They rise.</param>
    public IndexTables(ReadOnlySpan<short> innerEdges)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(innerEdges.Length, Count * (Symbols - 1));
        Edges = arena.Allocate<ushort>(Count * Stride);
        for (int table = 0; table < Count; table++)
        {
            innerEdges.Slice(table * (Symbols - 1), Symbols - 1).CopyTo(new Span<short>(Edges + (table * Stride) + 1, Symbols - 1));
            Edges[(table * Stride) + Symbols] = LaneCode.Total;
        }

        costs = new(FindCosts);
    }

    /// <summary>For each table the first slot of each symbol, and then the total.</summary>
    public ushort* Edges { get; }

    /// <summary>For each table what each place costs, from <c>-FirstOfTail</c> to <c>FirstOfTail</c>. Only an encoder asks.</summary>
    public short* Costs => (short*)costs.Value;

    /// <summary>The <see cref="LaneCode.Interval"/> of the symbol whose first slot lies at an address.</summary>
    [MethodImpl(Kernel.Inline)]
    public static uint Interval(ushort* edge)
    {
        uint both = Unsafe.ReadUnaligned<uint>(edge);
        return both - (both << 16);
    }

    /// <summary>A place's symbol, counted from the middle one.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T SymbolOf<T>(T place)
        where T : struct, IFloats<T>
    {
        T distance = T.Abs(place);
        return T.FlipSign(T.Min(distance, LastSingle + 1f) + T.IfLess(distance, 7f, 0f, 1f) + T.IfLess(distance, FirstOfTail, 0f, 1f), place);
    }

    public void Dispose() => arena.Dispose();

    private nint FindCosts()
    {
        ReadOnlySpan<byte> rawBits = [0, 0, 0, 0, 0, 1, 2, 4];
        short* found = arena.Allocate<short>(Count * CostStride);
        for (int place = -FirstOfTail; place <= FirstOfTail; place++)
        {
            int symbol = (int)SymbolOf<OneFloat>(place).Value;
            for (int table = 0; table < Count; table++)
            {
                float bits = LaneCode.Precision - PortableMath.Log2(Interval(Edges + (table * Stride) + Middle + symbol) >> 16) + rawBits[Math.Abs(symbol)];
                found[(table * CostStride) + FirstOfTail + place] = (short)(bits * CostUnit);
            }
        }

        return (nint)found;
    }
}
