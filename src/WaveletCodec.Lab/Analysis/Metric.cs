using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Analysis;

/// <summary>A measure of quality. The SSIM scores, which bunch up below 1, are spread out as decibels.</summary>
internal sealed record Metric(string Name, string AxisTitle, Func<Quality, double?> Score)
{
    public static Metric Psnr { get; } = new("PSNR", "PSNR (dB)", quality => quality.Psnr);

    public static Metric Ssim { get; } = new("SSIM", "SSIM, as -10 log10(1 - SSIM) (dB)", quality => BelowOne(quality.Ssim));

    public static Metric MsSsim { get; } = new("MS-SSIM", "MS-SSIM, as -10 log10(1 - MS-SSIM) (dB)", quality => BelowOne(quality.MsSsim));

    // A lossless file has no place on a curve. By the other metrics its score is infinite.
    public static Metric Ssimulacra2 { get; } = new("SSIMULACRA 2", "SSIMULACRA 2", quality => double.IsFinite(quality.Psnr) ? quality.Ssimulacra2 : null);

    public static IReadOnlyList<Metric> All { get; } = [Psnr, Ssim, MsSsim, Ssimulacra2];

    /// <summary>A codec's scores on an image, by bits per pixel.</summary>
    public RatePoint[] Points(ImageResults image, string codec) =>
    [
        .. from point in image.Curve(codec)
           let score = Score(point.Quality) ?? double.NaN
           where double.IsFinite(score)
           orderby point.Bytes
           select new RatePoint(image.Facts.BitsPerPixel(point.Bytes), score),
    ];

    private static double? BelowOne(double? score) => score is { } value ? -10 * Math.Log10(1 - value) : null;
}
