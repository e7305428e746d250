using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>
/// Cumulative distributions over 17 symbols. Each is its 16 inner edges, as floats that fill one vector, with 0 before them
/// and the total after them. An edge counts as its integer part.
/// </summary>
internal readonly unsafe struct SymbolTables
{
    public const int Edges = RangeDecoder.Edges;

    /// <summary>The symbols in the middle, which are most of those coded and have a shortcut.</summary>
    public const int NearSymbols = RangeDecoder.NearSymbols, FirstNearSymbol = 6;

    private const int Stride = 2 * Edges;

    // Each symbol keeps this many parts whatever the model says, which also covers rounding errors in the edges.
    private const float LeastParts = 4, FreeParts = IRangeCoder.Total - ((Edges + 1) * LeastParts);

    private readonly float* first;

    public SymbolTables(Arena arena, int count)
    {
        first = arena.Allocate<float>(Stride * (count + 1)) + Edges;
        for (int table = 0; table < count; table++)
        {
            this[table][Edges] = IRangeCoder.Total;
        }
    }

    private static ReadOnlySpan<float> Reserved => [4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60, 64];

    public float* this[nint table] => first + (table * Stride);

    /// <summary>Turns probabilities from 0 to 1 into the edges from <paramref name="edge"/> on.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T ToEdges<T>(T cumulative, int edge)
        where T : struct, IFloats<T> => (cumulative * FreeParts) + Constants.Load<T>(Reserved, edge);

    /// <summary>The same for one edge of many tables.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T ToEdge<T>(T cumulative, T edge)
        where T : struct, IFloats<T> => (cumulative * FreeParts) + ((edge + 1f) * LeastParts);

    /// <summary>The edges of a table's first symbols, for <see cref="RangeDecoder.NearSymbol"/>. The scratch memory has a zero before it.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int* FirstEdges<T>(float* edges, int* scratch)
        where T : struct, IFloats<T>
    {
        for (int edge = 0; edge < NearSymbols; edge += T.Count)
        {
            T.Load(edges + edge).Store(scratch + edge);
        }

        return scratch - 1;
    }
}
