namespace WaveletCodec.Signals;

/// <summary>The figures by which filter banks are compared.</summary>
public sealed class BankProperties
{
    private const int Levels = 5;
    private const double Correlation = 0.95;

    private BankProperties(FilterBank bank)
    {
        Bank = bank;
        CodingGain = CodingGainOf(bank);
        ReconstructionError = Taps.ReconstructionError(bank.AnalysisLowpass.AsSpan(), bank.SynthesisLowpass.AsSpan());
        Analysis = Regularity.Of(bank.AnalysisLowpass.AsSpan());
        Synthesis = Regularity.Of(bank.SynthesisLowpass.AsSpan());
    }

    /// <summary>The bank that was measured.</summary>
    public FilterBank Bank { get; }

    /// <summary>The gain over coding samples one by one, in dB: one dimension, five levels, an AR(1) source with correlation 0.95.</summary>
    public double CodingGain { get; }

    /// <summary>The largest error in the impulse response of analysis followed by synthesis.</summary>
    public double ReconstructionError { get; }

    /// <summary>The regularity of the analysis lowpass. Its zeros are the vanishing moments of the synthesis wavelet.</summary>
    public Regularity Analysis { get; }

    /// <summary>The regularity of the synthesis lowpass. Its zeros are the vanishing moments of the analysis wavelet.</summary>
    public Regularity Synthesis { get; }

    /// <summary>Measures a bank from its taps.</summary>
    public static BankProperties Of(FilterBank bank) => new(Argument.NotNull(bank));

    /// <summary>Each band counts by its share of the samples, with its variance times the energy of its synthesis filter.</summary>
    internal static double CodingGainOf(FilterBank bank)
    {
        double[] analysis = [1];
        double[] synthesis = [1];
        double gain = 0;
        for (int level = 1; level <= Levels; level++)
        {
            int spacing = 1 << (level - 1);
            gain += BandGain(
                Cascade.AddStage(analysis, bank.AnalysisHighpass.AsSpan(), spacing),
                Cascade.AddStage(synthesis, bank.SynthesisHighpass.AsSpan(), spacing),
                level);
            analysis = Cascade.AddStage(analysis, bank.AnalysisLowpass.AsSpan(), spacing);
            synthesis = Cascade.AddStage(synthesis, bank.SynthesisLowpass.AsSpan(), spacing);
        }

        return gain + BandGain(analysis, synthesis, Levels);
    }

    private static double BandGain(double[] analysis, double[] synthesis, int level) =>
        -10 * Math.Log10(OutputVariance(analysis) * Taps.Dot(synthesis, synthesis)) / (1 << level);

    /// <summary>The sum of h[i] h[j] ρ^|i - j|, in one pass.</summary>
    private static double OutputVariance(double[] filter)
    {
        double variance = 0;
        double earlier = 0;
        foreach (double tap in filter)
        {
            variance += tap * (tap + (2 * earlier));
            earlier = Correlation * (earlier + tap);
        }

        return variance;
    }
}
