using WaveletCodec.Lab.Curves;
using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Analysis;

/// <summary>Each codec against the anchor: on each image, and then on average.</summary>
internal static class Comparison
{
    /// <summary>Under this share of the anchor's range, a BD-rate says little about the whole curve.</summary>
    public const double SmallOverlap = 0.5;

    public static Delta? BdRate(Results results, ImageResults image, string codec, Metric metric) =>
        Bjontegaard.Rate(metric.Points(image, results.Anchor), metric.Points(image, codec));

    /// <summary>A codec's lossless file over the anchor's, in size.</summary>
    public static double? LosslessRatio(Results results, ImageResults image, string codec) =>
        results.IsLossless && (image.Curve(codec), image.Curve(results.Anchor)) is ([var test], [var anchor]) ? (double)test.Bytes / anchor.Bytes : null;

    public static Summary Summarize(Results results)
    {
        var points = results.Images.SelectMany(image => results.CodecNames.SelectMany(image.Curve)).ToArray();
        var problems = results.Problems.Concat(Doubts(results)).OrderBy(problem => problem.Image, StringComparer.Ordinal);
        return new([.. results.CodecNames.Select(codec => Summarize(results, codec))], [.. problems])
        {
            IsLossless = results.IsLossless,
            Images = results.Images.Length,
            Points = points.Length,
            ReusedPoints = points.Count(point => point.IsReused),
        };
    }

    private static CodecSummary Summarize(Results results, string codec)
    {
        var points = results.Images.SelectMany(image => image.Curve(codec)).ToArray();
        double pixels = results.Images.Sum(image => (double)image.Facts.Width * image.Facts.Height * image.Curve(codec).Length);
        double[] ratios = [.. results.Images.Select(image => LosslessRatio(results, image, codec)).OfType<double>()];
        return new(codec)
        {
            Images = results.IsLossless ? ratios.Length : results.Images.Count(image => BdRate(results, image, codec, Metric.Psnr) is not null),
            BdRate = MeanBdRate(Metric.Psnr),
            BdPsnr = results.Images.Average(image => Bjontegaard.Score(Metric.Psnr.Points(image, results.Anchor), Metric.Psnr.Points(image, codec))?.Value),
            BdRateSsim = MeanBdRate(Metric.Ssim),
            BdRateMsSsim = MeanBdRate(Metric.MsSsim),
            BdRateSsimulacra2 = MeanBdRate(Metric.Ssimulacra2),
            LosslessRatio = ratios.Length > 0 ? Math.Exp(ratios.Average(Math.Log)) : null,
            EncodeSpeed = Speed(points.Sum(point => point.EncodeMs)),
            DecodeSpeed = Speed(points.Sum(point => point.DecodeMs)),
            Redundancy = points.Average(point => point.Redundancy),
        };

        double? MeanBdRate(Metric metric) => results.Images.Average(image => BdRate(results, image, codec, metric)?.Value);

        double? Speed(double milliseconds) => milliseconds > 0 ? pixels / milliseconds / 1000 : null;
    }

    private static IEnumerable<Problem> Doubts(Results results) =>
        results.IsLossless ? []
            : results.Rates.Length == 1 ? [new(null, null, "A BD-rate needs at least two rates.", IsFailure: false)]
            : from image in results.Images
              from codec in results.CodecNames
              let doubt = Doubt(results, image, codec)
              where doubt is not null
              select new Problem(image.Facts.Name, codec, doubt, IsFailure: false);

    private static string? Doubt(Results results, ImageResults image, string codec)
    {
        var anchor = RateCurve.LogRateByScore(Metric.Psnr.Points(image, results.Anchor));
        var test = RateCurve.LogRateByScore(Metric.Psnr.Points(image, codec));
        if (test is null)
        {
            // A codec with no point at all has said why already.
            return image.Curve(codec).Length > 0 ? "no BD-rate: a curve needs two lossy files that differ in size and PSNR." : null;
        }

        return anchor is null ? null : BdRate(results, image, codec, Metric.Psnr) switch
        {
            null => Invariant($"no BD-rate: its {test.Start:0.0} to {test.End:0.0} dB do not overlap the anchor's {anchor.Start:0.0} to {anchor.End:0.0} dB."),
            { Overlap: < SmallOverlap and var overlap } => Invariant(
                $"its BD-rate covers only {overlap * (anchor.End - anchor.Start):0.0#} dB, {overlap:0.#%} of the anchor's range."),
            _ => null,
        };
    }
}
