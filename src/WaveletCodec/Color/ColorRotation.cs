using WaveletCodec.Transforms;

namespace WaveletCodec.Color;

/// <summary>
/// A tile's colour axes, as the columns of a matrix in 127ths. They apply to coefficients rather than pixels, which is the
/// same thing for a linear transform, but leaves no seam between tiles with different axes.
/// </summary>
internal static unsafe class ColorRotation
{
    private const float Unit = 127;

    /// <summary>Grey, red against blue, and green against both.</summary>
    public static ReadOnlySpan<sbyte> Opponent => [73, 90, -52, 73, 0, 104, 73, -90, -52];

    public static Matrix3 ToMatrix(ReadOnlySpan<sbyte> axes)
    {
        Matrix3 matrix = default;
        for (int index = 0; index < 9; index++)
        {
            matrix[index] = axes[index] / Unit;
        }

        return matrix;
    }

    /// <summary>The axes for the least squared error: the principal axes of the tile's <see cref="Covariance"/>.</summary>
    public static sbyte[] ChooseAxes(Coefficients source, Region area, int firstChannel, float range)
    {
        const int LeastSamples = 32;
        var (covariance, samples) = Covariance(source, area, firstChannel, range);
        return samples < LeastSamples ? [.. Opponent] : [.. PrincipalAxes.Of(covariance).Select(value => (sbyte)Math.Round(value * Unit))];
    }

    /// <summary>Of a sample of the tile's larger detail coefficients, weighted so that each counts about alike.</summary>
    public static (double[] Matrix, int Samples) Covariance(Coefficients source, Region area, int firstChannel, float range)
    {
        const int Stretch = 256;
        float* rows = Fence.Stack(stackalloc float[3 * Stretch]), sums = Fence.Stack(stackalloc float[AddCovariance.Sums * Kernel.Lanes]);
        new Span<float>(sums, AddCovariance.Sums * Kernel.Lanes).Clear();
        for (int level = 1; level <= Math.Min(source.Shape.Levels, 4); level++)
        {
            for (int band = 0; band < source.Shape.Bands; band++)
            {
                Region part = source.Shape.Band(area, level, band);
                for (int y = part.Y, rowStep = Math.Max(1, part.Height / 12); y < part.Bottom; y += rowStep)
                {
                    for (int x = part.X, width; x < part.Right; x += width)
                    {
                        width = Math.Min(Stretch, part.Right - x);
                        for (int channel = 0; channel < 3; channel++)
                        {
                            var row = new Span<float>(rows + (channel * Stretch), Integers.RoundUp(width, Kernel.Lanes));
                            source.Rows(level, firstChannel + channel, band).Read(x, y, row[..width]);
                            row[width..].Clear();
                        }

                        Kernel.Run(new AddCovariance(new(rows, rows + Stretch, rows + (2 * Stretch)), 12 * range / 255, 30 * range / 255, rowStep / 2f, sums, width));
                    }
                }
            }
        }

        return ([Total(0), Total(1), Total(2), Total(1), Total(3), Total(4), Total(2), Total(4), Total(5)], (int)Total(6) / 2);

        double Total(int sum) => LaneSums.Total(sums + (sum * Kernel.Lanes));
    }
}
