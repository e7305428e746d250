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

    private readonly ForecastCurves curves = ForecastCurves.Fitted(Models.EffortOf(coding.Model));

    /// <summary>About the size of a file with no coefficient.</summary>
    public double Overhead => 48 + ((8.0 + coding.Layers) * coding.Tiles.Count) + metadataBytes;

    /// <summary>Whether many coefficients are next to nothing, as in flat graphics, where lossless can be the smallest of all.</summary>
    public bool IsSparse => histogram.ShareBelow(1 / 256f / coding.Step) > 0.125 + (coding.Layout.HasAlpha ? 1.0 / coding.Layout.Channels : 0);

    public double Bytes(double step) => Bytes(step, curves.Size);

    public double SquaredError(double step) => SquaredError(step, curves.Error);

    /// <summary>A coefficient costs next to nothing well under the knee, and above it most of a bit more with each octave.</summary>
    public double Bytes(double step, SizeCurve curve)
    {
        var (knee, blockKnee, bits, zeroBits, bend) = curve;
        double Bits(double square) => (Rise(square / knee, 2) * ((0.45 * PortableMath.Log2((float)(1 + square))) + bits)) + zeroBits;
        return Overhead + (bend.At(Relative(step)) * histogram.Sum(step / coding.Step, square => Rise(square / blockKnee, 3), Bits, _ => 0) / 8);
    }

    /// <summary>A coefficient's error is itself under the knee or in a dropped block, and otherwise a constant part of the step.</summary>
    public double SquaredError(double step, ErrorCurve curve)
    {
        var (knee, blockKnee, level, gain, bend) = curve;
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
}
