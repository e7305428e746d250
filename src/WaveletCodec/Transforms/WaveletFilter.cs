namespace WaveletCodec.Transforms;

/// <summary>A filter bank in the form that the transform runs.</summary>
internal sealed class WaveletFilter
{
    // Past this level the norms of a regular bank's basis functions hardly change.
    private const int DeepestGain = 6;

    private static readonly ConditionalWeakTable<FilterBank, WaveletFilter> Made = [];

    private readonly (double Low, double High)[] squaredNorms = new (double, double)[DeepestGain + 1];

    public WaveletFilter(FilterBank bank, bool isInteger = false)
    {
        (Kind, IsInteger) = (bank.Kind, isInteger);
        double[] analysis = [.. bank.AnalysisLowpass.Reverse()], synthesis = [.. bank.SynthesisLowpass];
        int reach = (Math.Max(analysis.Length, synthesis.Length) / 2) + 2;
        Analysis = Polyphase.From(reach, position => Low(analysis, position), position => High(synthesis, position));
        Synthesis = Polyphase.From(reach, position => Synthesize(0, position), position => Synthesize(1, position));
        Reach = Math.Max(1 - Math.Min(Analysis.First, Synthesis.First), Math.Max(Analysis.Last, Synthesis.Last)) / 2;

        double[] low = synthesis, high = [.. bank.SynthesisHighpass];
        squaredNorms[0] = (1, 1);
        for (int level = 1; level <= DeepestGain; level++)
        {
            squaredNorms[level] = (Energy(low), Energy(high));
            (low, high) = level < DeepestGain ? (Refine(low, synthesis), Refine(high, synthesis)) : (low, high);
        }

        double Synthesize(int output, int position) =>
            position % 2 == 0 ? Low(synthesis, output - position) : High(analysis, output - position + 1);
    }

    /// <summary>The 5/3 bank as integer lifting.</summary>
    public static WaveletFilter Integer => field ??= new(FilterBank.Named("5/3"), isInteger: true);

    public FilterBankKind Kind { get; }

    /// <summary>Whether the bank runs as integer lifting, with a gain of 1 rather than 2 per level.</summary>
    public bool IsInteger { get; }

    public Polyphase Analysis { get; }

    public Polyphase Synthesis { get; }

    /// <summary>How many pairs to each side an output pair depends on.</summary>
    public int Reach { get; }

    public bool IsPeriodic => Kind == FilterBankKind.Orthonormal;

    public static WaveletFilter Of(FilterBank bank) => Made.GetValue(bank, key => new(key));

    /// <summary>The norm of a subband's synthesis function: the error in the image from an error of 1 in a coefficient.</summary>
    public float Gain(int level, int highpassDirections)
    {
        var (low, high) = squaredNorms[Math.Min(level, DeepestGain)];
        return (float)Math.Clamp(Math.Sqrt((highpassDirections > 0 ? high : low) * (highpassDirections > 1 ? high : low)), 1.0 / 1024, 1024);
    }

    // Lowpass filters are centred on position 0, or on one half if their length is even.
    private static double Low(double[] taps, int position)
    {
        int index = position + ((taps.Length - 1) / 2);
        return index >= 0 && index < taps.Length ? taps[index] : 0;
    }

    // Vetterli and Herley, equation (4): each highpass is the other side's lowpass, mirrored and modulated.
    private static double High(double[] otherLowpass, int position) => (position % 2 == 0 ? -1 : 1) * Low(otherLowpass, 1 - position);

    private static double Energy(double[] function) => function.Aggregate(0.0, (sum, value) => sum + (value * value));

    private static double[] Refine(double[] function, double[] lowpass)
    {
        double[] finer = new double[(2 * function.Length) + lowpass.Length - 2];
        for (int index = 0; index < function.Length; index++)
        {
            for (int tap = 0; tap < lowpass.Length; tap++)
            {
                finer[(2 * index) + tap] += function[index] * lowpass[tap];
            }
        }

        return finer;
    }
}
