using WaveletCodec.Lab.Curves;

namespace WaveletCodec.Lab;

/// <summary>A point of a rate-distortion curve.</summary>
/// <param name="Rate">The size, in any unit, above zero.</param>
/// <param name="Score">The quality, by any measure where higher is better.</param>
public readonly record struct RatePoint(double Rate, double Score);

/// <summary>The mean distance between two curves.</summary>
/// <param name="Value">Percent of size, or a difference of scores.</param>
/// <param name="Overlap">The share of the anchor's range, from 0 to 1, that both curves cover and the mean is taken over.</param>
public readonly record struct Delta(double Value, double Overlap);

/// <summary>Bjøntegaard deltas between rate-distortion curves, by piecewise cubic Hermite interpolation and without extrapolation.</summary>
/// <remarks>
/// Points may come in any order. Those with an infinite score, as from a lossless file, are left out, and so are those that
/// another point beats in size without losing in score.
/// </remarks>
public static class Bjontegaard
{
    /// <summary>BD-rate: the mean change of size at equal score, in percent. Negative is better.</summary>
    /// <param name="anchor">The curve to compare with.</param>
    /// <param name="test">The curve to judge.</param>
    /// <returns>Null if a curve has fewer than two usable points, or the curves share no range of scores.</returns>
    /// <exception cref="ArgumentException">A rate is not a positive number.</exception>
    public static Delta? Rate(IEnumerable<RatePoint> anchor, IEnumerable<RatePoint> test) =>
        MeanGap(RateCurve.LogRateByScore(anchor), RateCurve.LogRateByScore(test)) is { } gap
            ? gap with { Value = 100 * (Math.Exp(gap.Value) - 1) }
            : null;

    /// <summary>BD-PSNR, or its like for another score: the mean change of score at equal size. Positive is better.</summary>
    /// <param name="anchor">The curve to compare with.</param>
    /// <param name="test">The curve to judge.</param>
    /// <returns>Null if a curve has fewer than two usable points, or the curves share no range of rates.</returns>
    /// <exception cref="ArgumentException">A rate is not a positive number.</exception>
    public static Delta? Score(IEnumerable<RatePoint> anchor, IEnumerable<RatePoint> test) =>
        MeanGap(RateCurve.ScoreByLogRate(anchor), RateCurve.ScoreByLogRate(test));

    private static Delta? MeanGap(MonotoneCubic? anchor, MonotoneCubic? test)
    {
        if (anchor is null || test is null)
        {
            return null;
        }

        double low = Math.Max(anchor.Start, test.Start), high = Math.Min(anchor.End, test.End);
        return high > low
            ? new((test.Integrate(low, high) - anchor.Integrate(low, high)) / (high - low), (high - low) / (anchor.End - anchor.Start))
            : null;
    }
}
