namespace WaveletCodec.Lab.Curves;

/// <summary>Turns measured points into a function, or null where fewer than two are usable.</summary>
internal static class RateCurve
{
    public static MonotoneCubic? LogRateByScore(IEnumerable<RatePoint> points) =>
        Frontier(points) is { Count: > 1 } front ? new([.. front.Select(point => point.Score)], [.. front.Select(point => point.LogRate)]) : null;

    public static MonotoneCubic? ScoreByLogRate(IEnumerable<RatePoint> points) =>
        Frontier(points) is { Count: > 1 } front ? new([.. front.Select(point => point.LogRate)], [.. front.Select(point => point.Score)]) : null;

    /// <summary>The points that no other beats, which rise strictly in both rate and score.</summary>
    private static List<(double LogRate, double Score)> Frontier(IEnumerable<RatePoint> points)
    {
        var front = new List<(double LogRate, double Score)>();
        foreach (var (logRate, score) in points.Select(Logarithmic).OrderBy(point => point.LogRate).ThenByDescending(point => point.Score))
        {
            if (double.IsFinite(score) && (front.Count == 0 || score > front[^1].Score))
            {
                front.Add((logRate, score));
            }
        }

        return front;
    }

    private static (double LogRate, double Score) Logarithmic(RatePoint point) =>
        point.Rate > 0 && double.IsFinite(point.Rate)
            ? (Math.Log(point.Rate), point.Score)
            : throw new ArgumentException(Invariant($"A rate must be a positive number, but one is {point.Rate}."));
}
