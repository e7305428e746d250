using WaveletCodec.Entropy;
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

    public static Matrix3 Code<TCoder>(ref TCoder coder, ReadOnlySpan<sbyte> axes)
        where TCoder : struct, IRangeCoder
    {
        bool isOwn = coder.Bits(1, axes.SequenceEqual(Opponent) ? 0 : 1) == 1;
        Span<sbyte> coded = stackalloc sbyte[9];
        for (int index = 0; index < 9; index++)
        {
            coded[index] = isOwn ? (sbyte)coder.Bits(8, (byte)axes[index]) : Opponent[index];
        }

        return ToMatrix(coded);
    }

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
        double[] covariance = new double[9];
        float floor = 12 * range / 255, knee = 30 * range / 255;
        int samples = 0;
        for (int level = 1; level <= Math.Min(source.Shape.Levels, 4); level++)
        {
            for (int band = 0; band < source.Shape.Bands; band++)
            {
                Region part = source.Shape.Band(area, level, band);
                int rowStep = Math.Max(1, part.Height / 16);
                for (int y = part.Y; y < part.Bottom; y += rowStep)
                {
                    float* red = Row(0), green = Row(1), blue = Row(2);
                    for (int x = 0; x < part.Width; x += 2)
                    {
                        float length = (red[x] * red[x]) + (green[x] * green[x]) + (blue[x] * blue[x]);
                        if (length > floor * floor)
                        {
                            Add(covariance, [red[x], green[x], blue[x]], rowStep / (length + (knee * knee)));
                            samples++;
                        }
                    }

                    float* Row(int channel) => source.Detail(level, firstChannel + channel, band).At(part.X, y);
                }
            }
        }

        return (covariance, samples);
    }

    private static void Add(Span<double> covariance, ReadOnlySpan<float> color, float weight)
    {
        for (int row = 0; row < 3; row++)
        {
            for (int column = 0; column < 3; column++)
            {
                covariance[(3 * row) + column] += color[row] * color[column] * weight;
            }
        }
    }
}
