using WaveletCodec.Lab.Curves;
using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Analysis;

/// <summary>
/// Curves for a whole set of images. They are averaged at equal rate, not at equal setting: a quality setting spends more
/// on hard images and less on easy ones, which would shift that codec's curve against one that is given a rate.
/// </summary>
internal static class MeanCurves
{
    private const int StepsPerOctave = 2;

    /// <summary>The images on which every codec that has a curve at all has one. Means over different images would not compare.</summary>
    public static ImageResults[] CommonImages(Results results, Metric metric)
    {
        string[] codecs = [.. results.CodecNames.Where(codec => results.Images.Any(image => HasCurve(image, codec)))];
        return [.. results.Images.Where(image => codecs.Length > 0 && codecs.All(codec => HasCurve(image, codec)))];

        bool HasCurve(ImageResults image, string codec) => RateCurve.ScoreByLogRate(metric.Points(image, codec)) is not null;
    }

    /// <summary>The mean score, over the rates that the codec reaches on all of the images. Of one image, its measured points.</summary>
    public static RatePoint[] Scores(ImageResults[] images, string codec, Metric metric)
    {
        if (images.Length == 1)
        {
            return metric.Points(images[0], codec);
        }

        MonotoneCubic[] curves = [.. images.Select(image => RateCurve.ScoreByLogRate(metric.Points(image, codec))).OfType<MonotoneCubic>()];
        return [.. SharedLogRates(curves).Select(logRate => new RatePoint(Math.Exp(logRate), curves.Average(curve => curve.At(logRate))))];
    }

    /// <summary>
    /// The mean change of size, in percent, at the PSNR that the anchor has at each rate. Each image is set against itself,
    /// so a point needs only three quarters of them to reach that PSNR.
    /// </summary>
    public static RatePoint[] SizeChanges(Results results, string codec)
    {
        var pairs = (
            from image in results.Images
            let anchor = RateCurve.LogRateByScore(Metric.Psnr.Points(image, results.Anchor))
            let test = RateCurve.LogRateByScore(Metric.Psnr.Points(image, codec))
            where anchor is not null && test is not null
            select (Scores: RateCurve.ScoreByLogRate(Metric.Psnr.Points(image, results.Anchor))!, Anchor: anchor, Test: test)).ToArray();
        return
        [
            .. from logRate in SharedLogRates([.. pairs.Select(pair => pair.Scores)])
               let changes = (
                   from pair in pairs
                   let score = pair.Scores.At(logRate)
                   where pair.Test.Covers(score)
                   select 100 * (Math.Exp(pair.Test.At(score) - pair.Anchor.At(score)) - 1)).ToArray()
               where 4 * changes.Length >= 3 * pairs.Length
               select new RatePoint(Math.Exp(logRate), changes.Average()),
        ];
    }

    /// <summary>Even steps over the range that all the curves cover, with both its ends.</summary>
    private static double[] SharedLogRates(MonotoneCubic[] curves)
    {
        var (low, high) = curves.Length == 0 ? (0, 0) : (curves.Max(curve => curve.Start), curves.Min(curve => curve.End));
        int steps = Math.Max(1, (int)Math.Round((high - low) / Math.Log(2) * StepsPerOctave));
        return high > low ? [.. Enumerable.Range(0, steps + 1).Select(step => double.Lerp(low, high, (double)step / steps))] : [];
    }
}
