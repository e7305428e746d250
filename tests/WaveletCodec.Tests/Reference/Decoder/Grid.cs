using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 4: a grid of integers, each predicted from its neighbours.</summary>
internal static class Grid
{
    public static Plane Read(RangeDecoder decoder, int width, int height)
    {
        var g = new Plane(width, height);
        int z = decoder.Golomb(4);
        g[0, 0] = Math.Clamp(z % 2 == 0 ? z / 2 : -(z + 1) / 2, -Mixture.LargestIndex, Mixture.LargestIndex);
        float recent = Math.Abs(g[0, 0]) * 0.125f + 2;
        float[] errors = [.. Enumerable.Repeat(recent, width)];

        for (int y = 0; y < height; y++)
        {
            for (int x = y == 0 ? 1 : 0; x < width; x++)
            {
                float left = x == 0 ? g[0, y - 1] : g[x - 1, y];
                float above = y == 0 ? left : g[x, y - 1];
                float corner = x == 0 || y == 0 ? above : g[x - 1, y - 1];
                float mean = Math.Clamp(left + above - corner, Math.Min(left, above), Math.Max(left, above));
                float expected = y == 0
                    ? recent
                    : recent * 0.5f + (errors[Math.Max(x - 1, 0)] + errors[x] + errors[x] + errors[Math.Min(x + 1, width - 1)]) * 0.125f;
                float scale = expected * 0.3125f + 0.03125f;

                var mixture = new Mixture(
                    Math.Clamp(mean, -Mixture.LargestMean, Mixture.LargestMean), 1 / scale, 0.3125f / scale, 0.25f, Log2(scale) + 0.5f, 0, 0);
                g[x, y] = mixture.ReadIndex(decoder);
                errors[x] = Math.Abs(g[x, y] - mean);
                recent += (errors[x] - recent) * 0.125f;
            }
        }

        return g;
    }
}
