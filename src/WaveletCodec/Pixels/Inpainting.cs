namespace WaveletCodec.Pixels;

/// <summary>Fills the holes of a grid smoothly from their surroundings, so that a wavelet finds no edge there to ring at.</summary>
internal static class Inpainting
{
    /// <summary>Replaces each NaN by a blend of the means of ever larger squares around it.</summary>
    /// <param name="grid">The values, row by row.</param>
    /// <param name="width">Values per row.</param>
    /// <param name="levels">How often the squares may double. What is still unknown then becomes 0.</param>
    public static void Fill(Span<float> grid, int width, int levels)
    {
        int height = grid.Length / width, coarseWidth = (width + 1) / 2;
        float[]? coarse = levels > 0 && grid.Length > 1 && grid.Contains(float.NaN) ? Halve(grid, width) : null;
        if (coarse is not null)
        {
            Fill(coarse, coarseWidth, levels - 1);
        }

        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                ref float value = ref grid[(y * width) + x];
                value = !float.IsNaN(value) ? value : coarse is null ? 0 : Between(coarse, coarseWidth, x, y, 1);
            }
        }
    }

    /// <summary>The value at a place of a grid that is <paramref name="halvings"/> times finer, by bilinear interpolation.</summary>
    public static float Between(ReadOnlySpan<float> coarse, int width, int x, int y, int halvings)
    {
        var (left, right, across) = Neighbours(x, halvings, width);
        var (top, bottom, down) = Neighbours(y, halvings, coarse.Length / width);
        ReadOnlySpan<float> above = coarse[(top * width)..], below = coarse[(bottom * width)..];
        float upper = above[left] + ((above[right] - above[left]) * across), lower = below[left] + ((below[right] - below[left]) * across);
        return upper + ((lower - upper) * down);
    }

    /// <summary>The two of <paramref name="count"/> coarse cells whose centres lie about a fine place, and the second's weight.</summary>
    public static (int First, int Second, float Weight) Neighbours(int place, int halvings, int count)
    {
        int twice = Math.Max(0, (2 * place) + 1 - (1 << halvings)), first = twice >> (halvings + 1);
        return (first, Math.Min(first + 1, count - 1), (twice - (first << (halvings + 1))) / (float)(2 << halvings));
    }

    private static float[] Halve(ReadOnlySpan<float> grid, int width)
    {
        int height = grid.Length / width, coarseWidth = (width + 1) / 2;
        float[] sums = new float[coarseWidth * ((height + 1) / 2)];
        byte[] counts = new byte[sums.Length];
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                (float value, int cell) = (grid[(y * width) + x], (y / 2 * coarseWidth) + (x / 2));
                (sums[cell], counts[cell]) = float.IsNaN(value) ? (sums[cell], counts[cell]) : (sums[cell] + value, (byte)(counts[cell] + 1));
            }
        }

        for (int cell = 0; cell < sums.Length; cell++)
        {
            sums[cell] = counts[cell] == 0 ? float.NaN : sums[cell] / counts[cell];
        }

        return sums;
    }
}
