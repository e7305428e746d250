using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Reporting;

/// <summary>What a reader must know to quote or repeat the figures.</summary>
internal static class Method
{
    public static (string Topic, string Text)[] Of(Results results, Summary summary) =>
    [
        .. results.IsLossless ? OfLosslessFiles() : OfCurves(results),
        ("Speed",
            "Times are a rough guide: each is one run on one thread, beside the sweep's other work, and includes any search for a size that the codec makes itself. "
            + "WaveletCodec is timed inside the process; other codecs as whole commands, which also start up and read or write an image file."
            + (summary.ReusedPoints > 0 ? $" {summary.ReusedPoints} of the {summary.Points} points, with their times, come from an earlier run." : "")),
    ];

    private static (string Topic, string Text)[] OfLosslessFiles() =>
    [
        ("Sizes", "Every file is decoded, must give back each sample exactly, and counts with its whole size."),
        ("Averaging", "A codec's size is divided by the anchor's for each image that both can code. The table has the geometric mean."),
    ];

    private static (string Topic, string Text)[] OfCurves(Results results) =>
    [
        ("Colour",
            "PSNR and the SSIM scores are taken on the samples as stored, RGB or grey, at the image's own depth, with no change of colour space and no profile applied. "
            + "All channels weigh the same. Alpha counts as one, unless it is opaque throughout."),
        ("Metrics",
            "PSNR comes from one mean squared error over all channels. SSIM (11x11 Gaussian window, sigma 1.5) and five-scale MS-SSIM "
            + "are means over the channels. SSIMULACRA 2.1 takes the samples as sRGB; with alpha it is the worse score on a dark and a light backdrop."),
        ("Averaging",
            "BD-rate and BD-PSNR are taken for each image, by piecewise cubic Hermite interpolation of log rate over the range that both curves cover, "
            + "and then averaged over the images. SSIM and MS-SSIM enter as -10 log10(1 - score)."),
        ("Rates",
            "Every point is a real file, decoded, and its whole size counts. "
            + $"Codecs were asked for {string.Join(", ", results.Rates.Select(rate => Invariant($"{rate}")))} bits per pixel. "
            + $"Those that cannot aim for a size ran at {(results.SearchesSettings ? "their nearest setting" : "fixed settings")}."),
    ];
}
