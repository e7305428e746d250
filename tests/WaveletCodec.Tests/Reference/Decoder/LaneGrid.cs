namespace WaveletCodec.Tests.Reference;

/// <summary>Section 13: a grid of integers, from its means to its last refinement.</summary>
internal sealed class LaneGrid(int width, int height)
{
    private readonly int[,] g = new int[width, height];
    private readonly float[] errors = new float[width];
    private float recent;

    /// <summary>Takes the layer of the means, and then that of each refinement, or null where that is lost.</summary>
    public static Plane Read(int width, int height, LaneDecoder means, LaneDecoder?[] refinements)
    {
        var grid = new LaneGrid(width, height);
        int d = 1 << refinements.Length;
        grid.ReadMeans(means, d);
        foreach (var decoder in refinements)
        {
            d /= 2;
            grid.Split(decoder, 0, d, 2 * d, 2 * d);
            grid.Split(decoder, d, 0, 2 * d, d);
        }

        return Plane.Of(width, height, (x, y) => grid.g[x, y]);
    }

    private static int Limit(int value) => Math.Clamp(value, -(1 << 23), 1 << 23);

    private static int Residual(LaneDecoder decoder, float expected)
    {
        int n = Math.Clamp((int)Arithmetic.Rough(expected), 0, 26), start = 0;
        float scale = expected * 5 + 0.25f;
        while (n < 26)
        {
            int end = start + (1 << n);
            float r = (scale + Math.Max(start - 0.5f, 0)) / (scale + (end - 0.5f)), cube = r * r * r;
            if (!decoder.Bit(Math.Clamp((int)((1 - cube * cube) * 32768), 32, 32736)))
            {
                break;
            }

            start = end;
            n += start > 1 << n ? 1 : 0;
        }

        int m = start + (int)decoder.Bits(n);
        return m > 0 && decoder.Bits(1) == 1 ? -m : m;
    }

    private void ReadMeans(LaneDecoder decoder, int d)
    {
        int first = Residual(decoder, 32);
        g[0, 0] = Limit(first);
        recent = errors[0] = Math.Abs(first) * 0.125f + 2;
        for (int y = 0; y < height; y += d)
        {
            for (int x = y == 0 ? d : 0; x < width; x += d)
            {
                int left = x == 0 ? g[0, y - d] : g[x - d, y];
                int above = y == 0 ? left : g[x, y - d];
                int corner = x == 0 || y == 0 ? above : g[x - d, y - d];
                int e = Residual(decoder, y == 0 ? recent : (recent + errors[x] + errors[x + d < width ? x + d : x]) * 0.3125f);
                g[x, y] = Limit(Math.Clamp(left + above - corner, Math.Min(left, above), Math.Max(left, above)) + e);
                Remember(x, e);
            }
        }
    }

    private void Split(LaneDecoder? decoder, int ox, int oy, int columnStep, int rowStep)
    {
        Array.Fill(errors, recent = 2);
        for (int y = 0; y + oy < height; y += rowStep)
        {
            for (int x = 0; x + ox < width; x += columnStep)
            {
                int mean = g[x, y], before = At(x - ox, y - oy) ?? mean, after = At(x + 2 * ox, y + 2 * oy) ?? mean;
                int e = decoder is null ? 0 : Residual(decoder, recent * 0.375f + errors[x] * 0.1875f + (Math.Abs(after - mean) + Math.Abs(mean - before)) * 0.1875f);
                int change = ((3 * (after - mean) + 2 * (mean - before) + 4) >> 3) + e;
                (g[x, y], g[x + ox, y + oy]) = (Limit(mean - (change >> 1)), Limit(mean - (change >> 1) + change));
                Remember(x, e);
            }
        }
    }

    private int? At(int x, int y) => x >= 0 && x < width && y >= 0 && y < height ? g[x, y] : null;

    private void Remember(int x, int e)
    {
        errors[x] = Math.Abs(e);
        recent += (errors[x] - recent) * 0.25f;
    }
}
