using WaveletCodec.Lab.Metrics;
using WaveletCodec.Pixels;

namespace WaveletCodec.Lab;

/// <summary>How close an image is to its reference. Every channel counts alike, alpha too, with the sample range as the peak.</summary>
/// <param name="Psnr">Decibels, from one mean squared error over all samples. Infinite for identical images.</param>
/// <param name="Ssim">
/// Structural similarity (Wang, Bovik, Sheikh and Simoncelli, 2004), averaged over channels; null if a side is under 11 pixels.
/// </param>
/// <param name="MsSsim">
/// Five-scale structural similarity (Wang, Simoncelli and Bovik, 2003), averaged over channels; null if a side is under 161 pixels.
/// </param>
/// <param name="MaxError">The largest difference of any sample.</param>
public sealed record Quality(double Psnr, double? Ssim, double? MsSsim, int MaxError)
{
    /// <summary>
    /// SSIMULACRA 2.1, a score by eye of samples taken as sRGB: 50 is medium quality, 70 high, 90 looks lossless, and 100 is identical.
    /// It is null for samples that are not unsigned grey or RGB of up to 16 bits, and if a side is under 8 pixels.
    /// </summary>
    public double? Ssimulacra2 { get; init; }

    /// <summary>Measures an image against its reference.</summary>
    /// <param name="reference">The original.</param>
    /// <param name="test">
    /// The image to judge. It may lie differently in memory, be colour where the other is grey or the reverse, and have or lack
    /// an alpha channel that is opaque throughout.
    /// </param>
    /// <exception cref="ArgumentException">The sizes, sample ranges or channels differ.</exception>
    public static Quality Measure(PixelView reference, PixelView test)
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentNullException.ThrowIfNull(test);
        return Measure(Planes.From(Bitmaps.ToPlain(reference)), Planes.From(Bitmaps.ToPlain(test)));
    }

    /// <summary>Compares the four figures that the constructor takes, so that a measurement equals one that is written out.</summary>
    /// <param name="other">The other measurement.</param>
    public bool Equals(Quality? other) => other is not null && (Psnr, Ssim, MsSsim, MaxError).Equals((other.Psnr, other.Ssim, other.MsSsim, other.MaxError));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Psnr, Ssim, MsSsim, MaxError);

    internal static Quality Measure(Planes reference, Planes test)
    {
        (reference, test) = reference.MatchWith(test);
        var pairs = reference.Channels.Zip(test.Channels).ToArray();
        var errors = pairs.Select(pair => SampleError.Between(pair.First, pair.Second)).ToArray();
        var scores = pairs.Select(pair => StructuralSimilarity.Between(pair.First, pair.Second, test.Width, test.Height, test.Range)).ToArray();

        double meanSquare = errors.Average(error => (double)error.SumOfSquares) / test.Width / test.Height;
        return new(
            10 * Math.Log10((double)test.Range * test.Range / meanSquare),
            scores.Average(score => score.SingleScale),
            scores.Average(score => score.MultiScale),
            errors.Max(error => error.Largest))
        {
            Ssimulacra2 = WaveletCodec.Metrics.Ssimulacra2.Of(reference.ToView(), test.ToView()),
        };
    }
}
