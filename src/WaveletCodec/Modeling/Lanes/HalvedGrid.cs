using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Lanes;

/// <summary>
/// Codes a grid of integers from coarse to fine. A halving turns each pair of neighbours, across and then down, into their mean and
/// their difference, which take the pair's places. The last means are predicted from each other, and a difference from the means around it.
/// </summary>
internal sealed class HalvedGrid
{
    private int[] values = [], exact = [];
    private float[] errors = [];
    private int width, height, spacing;

    /// <summary>Takes a grid's size, and an encoder's values too.</summary>
    public void Start<TGrid>(TGrid grid, int halvings, bool isEncoder)
        where TGrid : IGrid
    {
        (width, height, spacing) = (grid.Width, grid.Height, 1 << halvings);
        if (values.Length < width * height || errors.Length < width)
        {
            (values, exact, errors) = (new int[width * height], new int[isEncoder ? width * height : 0], new float[width]);
        }

        for (int y = 0; isEncoder && y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                exact[(y * width) + x] = (int)grid[x, y];
            }
        }

        for (int distance = 1; isEncoder && distance < spacing; distance *= 2)
        {
            Halve(distance, 0, distance);
            Halve(0, distance, distance);
        }
    }

    /// <summary>Codes the coarsest means, which are the values themselves if there is no halving.</summary>
    public void CodeMeans(ILaneCoder coder)
    {
        float recent = 0;
        for (int y = 0, up = spacing * width; y < height; y += spacing)
        {
            Checkpoint.Pass();
            for (int x = 0, place = y * width; x < width; x += spacing, place += spacing)
            {
                int left = x > 0 ? values[place - spacing] : y > 0 ? values[place - up] : 0, above = y > 0 ? values[place - up] : left;
                int corner = x > 0 && y > 0 ? values[place - up - spacing] : above;
                int mean = Math.Clamp(left + above - corner, Math.Min(left, above), Math.Max(left, above));
                float expected = x + y == 0 ? 32 : y == 0 ? recent : (recent + errors[x] + errors[x + spacing < width ? x + spacing : x]) * 0.3125f;
                int error = Code(coder, expected, mean, place);
                values[place] = Limit(mean + error);
                errors[x] = x + y == 0 ? (Math.Abs(error) * 0.125f) + 2 : Math.Abs(error);
                recent = x + y == 0 ? errors[x] : recent + ((errors[x] - recent) * 0.25f);
            }
        }
    }

    /// <summary>Undoes the latest halving. Without a coder the differences are their predictions, which makes a smooth picture.</summary>
    public void CodeDifferences(ILaneCoder? coder)
    {
        spacing /= 2;
        CodeDifferences(coder, 0, spacing);
        CodeDifferences(coder, spacing, 0);
    }

    public void CopyTo<TGrid>(TGrid grid)
        where TGrid : IGrid
    {
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                grid[x, y] = values[(y * width) + x];
            }
        }
    }

    private static int Limit(int value) => Math.Clamp(value, -Codes.LargestIndex, Codes.LargestIndex);

    // A pair is a place and the one that lies so far across or down from it. Pairs across come first, and so lie in twice as many rows.
    private void Halve(int across, int down, int distance)
    {
        for (int y = 0; y + down < height; y += distance + down)
        {
            for (int x = 0; x + across < width; x += 2 * distance)
            {
                int first = (y * width) + x, second = first + (down * width) + across;
                (exact[first], exact[second]) = ((exact[first] + exact[second]) >> 1, exact[second] - exact[first]);
            }
        }
    }

    private void CodeDifferences(ILaneCoder? coder, int across, int down)
    {
        float recent = 2;
        int offset = (down * width) + across;
        errors.AsSpan(0, width).Fill(recent);
        for (int y = 0; y + down < height; y += spacing + down)
        {
            Checkpoint.Pass();
            for (int x = 0, first = y * width; x + across < width; x += 2 * spacing, first += 2 * spacing)
            {
                int mean = values[first], before = (across > 0 ? x : y) > 0 ? values[first - offset] : mean;
                int after = x + (2 * across) < width && y + (2 * down) < height ? values[first + (2 * offset)] : mean;
                int slope = ((3 * (after - mean)) + (2 * (mean - before)) + 4) >> 3;
                float expected = (recent * 0.375f) + (errors[x] * 0.1875f) + ((Math.Abs(after - mean) + Math.Abs(mean - before)) * 0.1875f);
                int error = coder is null ? 0 : Code(coder, expected, slope, first + offset), difference = slope + error;
                (values[first], values[first + offset]) = (Limit(mean - (difference >> 1)), Limit(mean - (difference >> 1) + difference));
                errors[x] = Math.Abs(error);
                recent += (errors[x] - recent) * 0.25f;
            }
        }
    }

    // Past the end of a cut chunk, predictions stand in for the values.
    private int Code(ILaneCoder coder, float expected, int prediction, int place)
    {
        int error = Residuals.Code(coder, expected, exact.Length == 0 ? 0 : exact[place] - prediction);
        return coder.IsExhausted ? 0 : error;
    }
}
