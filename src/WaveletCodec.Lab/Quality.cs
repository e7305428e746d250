using WaveletCodec.Lab.Metrics;
using WaveletCodec.Pixels;

namespace WaveletCodec.Lab;

/// <summary>How close an image is to its reference. Every channel counts alike, alpha too, with the sample range as the peak.</summary>
/// <remarks>For floats and 32-bit integers the peak is the range of the reference's real samples. Missing samples are left out of the errors.</remarks>
/// <param name="Psnr">Decibels, from one mean squared error over all samples. Infinite for identical images.</param>
/// <param name="Ssim">
/// Structural similarity (Wang, Bovik, Sheikh and Simoncelli, 2004), averaged over channels; null if a side is under 11 pixels.
/// </param>
/// <param name="MsSsim">
/// Five-scale structural similarity (Wang, Simoncelli and Bovik, 2003), averaged over channels; null if a side is under 161 pixels.
/// </param>
/// <param name="MaxError">
/// <see cref="LargestError"/> rounded up, or <see cref="int.MaxValue"/> if that is too large or missing samples are misplaced. Only equal images have 0.
/// </param>
public sealed record Quality(double Psnr, double? Ssim, double? MsSsim, int MaxError)
{
    /// <summary>
    /// SSIMULACRA 2.1, a score by eye of samples taken as sRGB: 50 is medium quality, 70 high, 90 looks lossless, and 100 is identical.
    /// It is null for samples that are not unsigned grey or RGB of up to 16 bits, and if a side is under 8 pixels.
    /// </summary>
    public double? Ssimulacra2 { get; init; }

    /// <summary>The largest difference of any sample, in the samples' own units.</summary>
    public double LargestError { get; init; } = MaxError;

    /// <summary>How many samples are missing (NaN, an infinity or the no-data value) in one image, and something else in the other.</summary>
    public long MisplacedSamples { get; init; }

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
        (reference, test) = (Bitmaps.ToPlain(reference), Bitmaps.ToPlain(test));
        return MeasurementPair.IsNeeded(reference.Layout) || MeasurementPair.IsNeeded(test.Layout)
            ? Measure(new MeasurementPair(reference, test))
            : Measure(Planes.From(reference), Planes.From(test));
    }

    /// <summary>Compares the four figures that the constructor takes, so that a measurement equals one that is written out.</summary>
    /// <param name="other">The other measurement.</param>
    public bool Equals(Quality? other) => other is not null && (Psnr, Ssim, MsSsim, MaxError).Equals((other.Psnr, other.Ssim, other.MsSsim, other.MaxError));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Psnr, Ssim, MsSsim, MaxError);

    internal static Quality Measure(Planes reference, Planes test)
    {
        (reference, test) = reference.MatchWith(test);
        SampleError[] errors = [.. reference.Channels.Zip(test.Channels, (first, second) => SampleError.Between(first, second))];
        double meanSquare = errors.Average(error => (double)error.SumOfSquares) / test.Width / test.Height;
        var (ssim, msSsim) = Similarity(reference, test);
        return new(10 * Math.Log10((double)test.Range * test.Range / meanSquare), ssim, msSsim, errors.Max(error => error.Largest))
        {
            Ssimulacra2 = WaveletCodec.Metrics.Ssimulacra2.Of(reference.ToView(), test.ToView()),
        };
    }

    private static Quality Measure(MeasurementPair pair)
    {
        var (reference, test) = pair.ToPlanes();
        var (ssim, msSsim) = Similarity(reference, test);
        return new(pair.Psnr, ssim, msSsim, pair.MisplacedSamples > 0 ? int.MaxValue : (int)Math.Min(Math.Ceiling(pair.LargestError), int.MaxValue))
        {
            LargestError = pair.LargestError,
            MisplacedSamples = pair.MisplacedSamples,
        };
    }

    private static StructuralSimilarity Similarity(Planes reference, Planes test)
    {
        var scores = reference.Channels.Zip(test.Channels, (first, second) => StructuralSimilarity.Between(first, second, test.Width, test.Height, test.Range)).ToArray();
        return new(scores.Average(score => score.SingleScale), scores.Average(score => score.MultiScale));
    }
}
