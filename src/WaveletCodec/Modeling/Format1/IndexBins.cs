using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>
/// Reads a quantization index under a <see cref="Mixture{T}"/>. Fifteen bins lie about the mean, wider toward the outside and
/// all <c>2^shift</c> times wider for a wide distribution; the place in a bin is raw bits. Two more symbols take the tails.
/// </summary>
internal static unsafe class IndexBins
{
    public const float LargestMean = 1 << 22, LargestLogScale = 20;

    private static ReadOnlySpan<float> EdgePlaces => [-12, -8, -6, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 7, 9, 13];

    /// <summary>Where each symbol starts, in widths from the centre. The tails' outer ends are fillers.</summary>
    public static ReadOnlySpan<sbyte> BinStarts => [0, -12, -8, -6, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 7, 9, 13, 0];

    private static ReadOnlySpan<byte> BinBits => [0, 2, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 0];

    /// <summary>The bins' shift and width, and the first index of the middle bin.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (T Shift, T Width, T Centre) Place<T>(T mean, T logScale)
        where T : struct, IFloats<T>
    {
        T shift = PortableMath.Clamp<T>(T.Floor(logScale + 0.375f), 0f, LargestLogScale), width = T.NumberAsBits((shift + 127f) * (1 << 23));
        return (shift, width, T.Floor(mean + 1f - (width * 0.5f)));
    }

    /// <summary>The value that divides two indices, from the half-integer between them.</summary>
    /// <param name="between">The half-integer.</param>
    /// <param name="halfStep">0.5 for the quantizer of zero and the half-integers, or 0 for that of the integers.</param>
    /// <param name="deadZone">How far the encoder's choices move all thresholds away from zero.</param>
    [MethodImpl(Kernel.Inline)]
    public static T Threshold<T>(T between, T halfStep, T deadZone)
        where T : struct, IFloats<T> => T.FlipSign(T.Max(T.Abs(between) - halfStep, 0.25f) + deadZone, between);

    [MethodImpl(Kernel.Inline)]
    public static void FillTable<T>(float* edges, Mixture<T> mixture, T centre, T width, T halfStep, T deadZone)
        where T : struct, IFloats<T>
    {
        for (int edge = 0; edge < SymbolTables.Edges; edge += T.Count)
        {
            T between = (Constants.Load<T>(EdgePlaces, edge) * width) + (centre - 0.5f);
            SymbolTables.ToEdges(mixture.Below(Threshold(between, halfStep, deadZone)), edge).Store(edges + edge);
        }
    }

    /// <summary>The edge with a number, which lies at a place, for one coefficient in each lane. It equals that of <see cref="FillTable"/>.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T Edge<T>(T number, T place, Mixture<T> mixture, T centre, T width, T halfStep, T deadZone)
        where T : struct, IFloats<T> => SymbolTables.ToEdge(mixture.Below(Threshold((place * width) + (centre - 0.5f), halfStep, deadZone)), number);

    [MethodImpl(Kernel.Inline)]
    public static int Read<T>(ref RangeDecoder decoder, float* edges, int centre, int shift)
        where T : struct, IFloats<T>
    {
        int symbol = decoder.Symbol<T>(edges);
        if (symbol is 0 or SymbolTables.Edges)
        {
            (int first, int direction) = symbol == 0 ? (centre - (12 << shift) - 1, -1) : (centre + (13 << shift), 1);
            (decoder, int beyond) = RangeCodes.Golomb(decoder, shift + 2);
            return Math.Clamp(first + (beyond * direction), -Codes.LargestIndex, Codes.LargestIndex);
        }

        int start = centre + (BinStarts[symbol] << shift), bits = BinBits[symbol] + shift;
        return bits == 0 ? start : start + decoder.Bits(bits, 0);
    }
}
