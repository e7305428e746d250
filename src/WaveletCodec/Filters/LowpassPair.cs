using static System.FormattableString;

namespace WaveletCodec.Filters;

/// <summary>Two lowpass filters on their way from a user's taps to a <see cref="FilterBank"/>.</summary>
internal sealed record LowpassPair(FilterBankKind Kind, double[] Analysis, double[] Synthesis)
{
    public const int MaxLength = 256;

    /// <summary>The most that rounding can explain, with room to spare for taps of five decimals.</summary>
    public const double RoundingTolerance = 1e-4;

    private const double SameTapTolerance = 1e-5;

    public double Error => Taps.ReconstructionError(Analysis, Synthesis);

    /// <summary>Trims, scales and classifies the taps, and refuses them if rounding cannot explain their error.</summary>
    public static LowpassPair FromUserTaps(ReadOnlySpan<double> analysisTaps, ReadOnlySpan<double> synthesisTaps)
    {
        double[] analysis = Normalize(analysisTaps, "analysis");
        double[] synthesis = Normalize(synthesisTaps, "synthesis");
        LowpassPair? pair = AsSymmetric(analysis, synthesis) ?? AsOrthonormal(analysis, synthesis);

        double error = pair?.Error ?? Taps.ReconstructionError(analysis, synthesis);
        if (!(error <= RoundingTolerance))
        {
            throw DoesNotReconstruct(error);
        }

        return pair ?? throw new ArgumentException(
            "The lowpass filters must both be symmetric, with lengths that are both odd or both even, or be each other's reverse.");
    }

    public static ArgumentException DoesNotReconstruct(double error) =>
        new(Invariant($"The filter bank does not reconstruct: its error is {error:G3} of the signal."));

    public bool IsRoundingOf(FilterBank bank) =>
        Taps.Distance(Analysis, bank.AnalysisLowpass.AsSpan()) <= SameTapTolerance
        && Taps.Distance(Synthesis, bank.SynthesisLowpass.AsSpan()) <= SameTapTolerance;

    private static double[] Normalize(ReadOnlySpan<double> padded, string side)
    {
        double[] taps = padded.Trim(0.0).ToArray();
        if (taps.Length is 0 or > MaxLength)
        {
            throw new ArgumentException($"The {side} lowpass must have from 1 to {MaxLength} taps besides padding zeros, but has {taps.Length}.");
        }

        double sum = taps.Sum();
        double magnitude = taps.Sum(Math.Abs);
        if (!double.IsFinite(magnitude))
        {
            throw new ArgumentException($"The {side} lowpass has a tap that is too large or not a number.");
        }

        if (Math.Abs(sum) <= 1e-12 * magnitude)
        {
            throw new ArgumentException($"The {side} filter is no lowpass: its taps sum to zero.");
        }

        // Taps that have the right scale keep their bits, so that a saved bank loads as an equal one.
        return Math.Abs(sum - Math.Sqrt(2)) <= 1e-14 * magnitude ? taps : Array.ConvertAll(taps, tap => tap / sum * Math.Sqrt(2));
    }

    private static LowpassPair? AsSymmetric(double[] analysis, double[] synthesis)
    {
        if (!AreMirrored(analysis, analysis) || !AreMirrored(synthesis, synthesis) || analysis.Length % 2 != synthesis.Length % 2)
        {
            return null;
        }

        // The lengths of a true pair add up to a multiple of four; if these do not, its outermost taps were rounded to zero.
        if ((analysis.Length + synthesis.Length) % 4 != 0)
        {
            if (Math.Abs(analysis[0]) < Math.Abs(synthesis[0]))
            {
                analysis = [0, .. analysis, 0];
            }
            else
            {
                synthesis = [0, .. synthesis, 0];
            }
        }

        var kind = analysis.Length % 2 == 1 ? FilterBankKind.OddLength : FilterBankKind.EvenLength;
        return new(kind, MeanWithReverse(analysis, analysis), MeanWithReverse(synthesis, synthesis));
    }

    private static LowpassPair? AsOrthonormal(double[] analysis, double[] synthesis)
    {
        // Books that analyse by correlation print the same filter for both sides.
        if (Taps.Distance(analysis, synthesis) <= RoundingTolerance)
        {
            analysis = Taps.Reverse(analysis);
        }

        if (!AreMirrored(analysis, synthesis))
        {
            return null;
        }

        // The length is even, unless a tap at the small end was rounded to zero.
        double[] filter = MeanWithReverse(synthesis, analysis);
        if (filter.Length % 2 == 1)
        {
            filter = Math.Abs(filter[0]) < Math.Abs(filter[^1]) ? [0, .. filter] : [.. filter, 0];
        }

        return new(FilterBankKind.Orthonormal, Taps.Reverse(filter), filter);
    }

    private static bool AreMirrored(double[] first, double[] second) => Taps.Distance(first, Taps.Reverse(second)) <= RoundingTolerance;

    private static double[] MeanWithReverse(double[] taps, double[] mirror) => [.. taps.Select((tap, index) => (tap + mirror[^(index + 1)]) / 2)];
}
