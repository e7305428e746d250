using WaveletCodec.Coders.Wavelets;

namespace WaveletCodec.RateControl;

/// <summary>
/// Guesses a file's size and error at any step from a <see cref="Survey"/>. The guesses are off by a factor that depends on how
/// predictable the image is and changes slowly with the step, so that one real pass calibrates them.
/// </summary>
/// <param name="coding">The image, with the histogram's unit as its step.</param>
/// <param name="histogram">The coefficients.</param>
/// <param name="metadataBytes">What the file holds besides pixels.</param>
internal sealed class Forecast(WaveletCoding coding, Histogram histogram, long metadataBytes)
{
    public const float UnitsInRange = 16;

    // Least-squares fits to real files of 81 training images, at steps from 2 to 250.
    private readonly (SizeCurve Size, ErrorCurve Error) curves = Models.EffortOf(coding.Model) switch
    {
        Effort.Fast => (new(0.411, 5.52, 3.245, 0.129, new(0.005, 4.9f)), new(0.338, 3.84, 0.045, 1.088, new(0.007, 21.8f))),
        Effort.Balanced => (new(0.339, 4.87, 2.195, 0, new(0.006, 15.2f)), new(0.538, 2.5, 0.034, 1.085, new(0.019, 28.2f))),
        _ => (new(0.289, 5.18, 1.9, 0, new(0.01, 20f)), new(0.528, 0.001, 0.017, 1.068, new(0.03, 36.8f))),
    };

    /// <summary>About the size of a file with no coefficient.</summary>
    public double Overhead => 48 + (12.0 * coding.Tiles.Count) + metadataBytes;

    /// <summary>Whether many coefficients are next to nothing, as in flat graphics, where lossless can be the smallest of all.</summary>
    public bool IsSparse => histogram.ShareBelow(1 / 256f / coding.Step) > 0.125 + (coding.Layout.HasAlpha ? 1.0 / coding.Layout.Channels : 0);

    /// <summary>A coefficient costs next to nothing well under the knee, and above it most of a bit more with each octave.</summary>
    public double Bytes(double step)
    {
        var (knee, blockKnee, bits, zeroBits, bend) = curves.Size;
        double Bits(double square) => (Rise(square / knee, 2) * ((0.45 * PortableMath.Log2((float)(1 + square))) + bits)) + zeroBits;
        return Overhead + (bend.At(Relative(step)) * histogram.Sum(step / coding.Step, square => Rise(square / blockKnee, 3), Bits, _ => 0) / 8);
    }

    /// <summary>A coefficient's error is itself under the knee or in a dropped block, and otherwise a constant part of the step.</summary>
    public double SquaredError(double step)
    {
        var (knee, blockKnee, level, gain, bend) = curves.Error;
        double Error(double square) => square + (Rise(square / knee, 3) * (level - square));
        double total = step * step * gain * bend.At(Relative(step)) * histogram.Sum(step / coding.Step, square => Rise(square / blockKnee, 3), Error, square => square);

        // Rounding to whole samples adds a twelfth to each, unless the errors are much smaller than that.
        double samples = (double)coding.Width * coding.Height * coding.Layout.Channels;
        return total + (samples / 12 * total / (total + (samples / 10)));
    }

    // From 0 to 1, and one half at a ratio of 1.
    private static double Rise(double ratio, int sharpness)
    {
        double power = ratio * ratio * (sharpness == 3 ? ratio : 1);
        return power / (power + 1);
    }

    private float Relative(double step) => (float)step * 255 / coding.Layout.Range;

    private readonly record struct SizeCurve(double Knee, double BlockKnee, double Bits, double ZeroBits, Bend Bend);

    private readonly record struct ErrorCurve(double Knee, double BlockKnee, double Level, double Gain, Bend Bend);

    /// <summary>The models do best at middling steps. This factor rises from 1 on both sides of those.</summary>
    private readonly record struct Bend(double Strength, float BestStep)
    {
        public double At(float step)
        {
            double octaves = PortableMath.Log2(step / BestStep), square = octaves * octaves;
            return 1 + (Strength * square / (1 + (square / 16)));
        }
    }
}
