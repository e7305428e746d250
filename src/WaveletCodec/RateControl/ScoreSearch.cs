using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;

namespace WaveletCodec.RateControl;

/// <summary>Finds the step at which a picture just reaches a score by eye. Whatever it returns was really coded and really scored.</summary>
internal static class ScoreSearch
{
    private const int MostPasses = 12;

    // Scores are sought as their distance from 100. One is met up to a point over, and the aim is near the small end of that.
    private const double Window = 1, AimedMargin = 0.35;

    // Steps as if samples ran to 255. Under the least nothing changes once samples are rounded.
    private const double LeastStep = 0.25, LargestStep = 4096;

    /// <summary>The smallest wavelet file found, or null if none reaches the score.</summary>
    public static CodedImage? WithWavelet(ImageRows image, EncodeOptions options, Workers workers)
    {
        using var encoder = new RepeatedPasses(image, options, workers) { ProgressShare = 0.5 };
        var choices = new SearchChoices(encoder.Coding.Tiles.Count);
        return Run(options.Target.Value, image.Info.Layout, step =>
        {
            PassResult result = encoder.Pass(step, choices);
            choices.AreWritersFixed = true;
            return result;
        });
    }

    /// <summary>The same for any way to make a file at a step and find its score's distance from 100.</summary>
    public static CodedImage? Run(double score, PixelLayout layout, Func<float, PassResult> code)
    {
        double limit = 100 - score, unit = layout.Range / 255.0;
        var steps = new StepSearch(step => UsualDistance(step / unit), Math.Max(limit - AimedMargin, limit * 0.9), LeastStep * unit, LargestStep * unit);
        CodedImage? best = null;
        try
        {
            bool isMet = false;
            for (int pass = 0; pass < MostPasses && !isMet && steps.Next() is { } step; pass++)
            {
                var (attempt, distance) = code(step);
                steps.Record(step, Math.Max(distance, limit / 8));
                isMet = distance <= limit && distance >= limit - Window;
                bool isBest = isMet || (distance <= limit && !(best?.Info.Length <= attempt.Info.Length));
                (isBest ? best : attempt)?.Dispose();
                best = isBest ? attempt : best;
            }

            return best;
        }
        catch
        {
            best?.Dispose();
            throw;
        }
    }

    // On photographs the distance grows about as the step to the power 3/4. The first pass finds a picture's own factor.
    private static double UsualDistance(double step) => 2.75 * Math.Sqrt(step * Math.Sqrt(step));
}
