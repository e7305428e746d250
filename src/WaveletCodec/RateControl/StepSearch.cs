namespace WaveletCodec.RateControl;

/// <summary>
/// Proposes steps until a measure that grows with the step hits its aim. It follows a guess of the measure's shape, scaled to
/// what was really measured, and stays between the steps that are known to be too small and too large.
/// </summary>
internal sealed class StepSearch(Func<double, double> guess, double aim, double leastStep, double largestStep)
{
    private (double Step, double Scale)? under, over, latest;
    private int sameSide;

    /// <summary>The next step to try, or null if there is no room left.</summary>
    public float? Next()
    {
        double low = under?.Step ?? leastStep, high = over?.Step ?? largestStep;
        if (high <= low * 1.00001)
        {
            return null;
        }

        (double from, double to) = (low, high);
        for (int round = 0; round < 32; round++)
        {
            double middle = Math.Sqrt(from * to);
            (from, to) = guess(middle) * Scale(middle) < aim ? (middle, to) : (from, middle);
        }

        if (sameSide >= 3)
        {
            from = Lengthen(from, under is null ? low : over is null ? high : Math.Sqrt(low * high));
        }

        double margin = (high - low) * 0.05;
        return (float)(under is null || over is null ? from : Math.Clamp(from, low + Math.Min(margin, low * 0.001), high - Math.Min(margin, high * 0.001)));
    }

    /// <summary>Scales the guess by a measure that is only about right, and so bounds nothing.</summary>
    public void Calibrate(double step, double measure) => latest = (step, measure / guess(step));

    public void Record(double step, double measure)
    {
        bool wasUnder = under is not null && under == latest;
        Calibrate(step, measure);
        sameSide = (measure < aim) == wasUnder ? sameSide + 1 : 1;
        (under, over) = measure < aim ? (latest, over) : (under, latest);
    }

    // Where the guess keeps falling short, as on a staircase, go four times as far each time, up to the middle of what is left.
    private double Lengthen(double proposal, double furthest)
    {
        double start = latest!.Value.Step, ratio = Math.Max(1.001, Math.Max(proposal / start, start / proposal));
        for (int doubling = 5; doubling < 2 * sameSide; doubling++)
        {
            ratio *= ratio;
        }

        return furthest > start ? Math.Min(furthest, start * ratio) : Math.Max(furthest, start / ratio);
    }

    private double Scale(double step) => under is { } low && over is { } high
        ? low.Scale + ((high.Scale - low.Scale) * (step - low.Step) / (high.Step - low.Step))
        : latest?.Scale ?? 1;
}
