using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Analysis;

/// <summary>A measure of quality in decibels, which spreads out the SSIM scores that bunch up below 1.</summary>
internal sealed record Metric(string Name, string AxisTitle, Func<Quality, double?> Decibels)
{
    public static Metric Psnr { get; } = new("PSNR", "PSNR (dB)", quality => quality.Psnr);

    public static Metric Ssim { get; } = new("SSIM", "SSIM, as -10 log10(1 - SSIM) (dB)", quality => BelowOne(quality.Ssim));

    public static Metric MsSsim { get; } = new("MS-SSIM", "MS-SSIM, as -10 log10(1 - MS-SSIM) (dB)", quality => BelowOne(quality.MsSsim));

    public static IReadOnlyList<Metric> All { get; } = [Psnr, Ssim, MsSsim];

    /// <summary>A codec's scores on an image, by bits per pixel.</summary>
    public RatePoint[] Points(ImageResults image, string codec) =>
    [
        .. from point in image.Curve(codec)
           let score = Decibels(point.Quality) ?? double.NaN
           where double.IsFinite(score)
           orderby point.Bytes
           select new RatePoint(image.Facts.BitsPerPixel(point.Bytes), score),
    ];

    private static double? BelowOne(double? score) => score is { } value ? -10 * Math.Log10(1 - value) : null;
}
