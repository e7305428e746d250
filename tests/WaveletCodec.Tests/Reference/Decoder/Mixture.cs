using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 4: an index under a mixture of two logistic distributions.</summary>
internal readonly record struct Mixture(float Mean, float NarrowSlope, float WideSlope, float Weight, float LogScale, float Half, float Dead)
{
    public const int LargestIndex = 1 << 23;
    public const int LargestMean = 1 << 22;

    private static readonly int[] K = [-12, -8, -6, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 7, 9, 13];

    public float ReadIndex(RangeDecoder decoder)
    {
        int shift = Math.Clamp(Floor(LogScale + 0.375f), 0, 20), unit = 1 << shift;
        int centre = Floor(Mean + 1 - unit * 0.5f);
        float[] edges = new float[16];
        for (int i = 0; i < 16; i++)
        {
            float b = K[i] * unit + (centre - 0.5f);
            float d = Mean - Flip(Math.Max(Math.Abs(b) - Half, 0.25f) + Dead, b);
            float n = Logistic(d * NarrowSlope);
            edges[i] = RangeDecoder.Edge(n + (Logistic(d * WideSlope) - n) * Weight, i);
        }

        int s = decoder.Symbol(edges);
        if (s == 0)
        {
            return Math.Clamp(centre - 12 * unit - 1 - decoder.Golomb(shift + 2), -LargestIndex, LargestIndex);
        }

        if (s == 16)
        {
            return Math.Clamp(centre + 13 * unit + decoder.Golomb(shift + 2), -LargestIndex, LargestIndex);
        }

        return centre + K[s - 1] * unit + decoder.Bits(shift + int.Log2(K[s] - K[s - 1]));
    }
}
