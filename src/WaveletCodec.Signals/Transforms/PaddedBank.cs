namespace WaveletCodec.Signals;

/// <summary>A bank's four filters, padded with zeros to one even length L so that the whole bank has a delay of L - 1.</summary>
internal sealed class PaddedBank
{
    public PaddedBank(FilterBank bank)
        : this(bank.AnalysisLowpass.AsSpan(), bank.SynthesisLowpass.AsSpan())
    {
    }

    public PaddedBank(ReadOnlySpan<double> analysisLowpass, ReadOnlySpan<double> synthesisLowpass)
    {
        Length = (Math.Max(analysisLowpass.Length, synthesisLowpass.Length) + 1) & ~1;
        double[] analysis = new double[Length];
        double[] synthesis = new double[Length];
        analysisLowpass.CopyTo(analysis.AsSpan((Length - analysisLowpass.Length + 1) / 2));
        synthesisLowpass.CopyTo(synthesis.AsSpan((Length - synthesisLowpass.Length) / 2));
        Analysis = [analysis, Taps.Alternate(synthesis, firstSign: -1)];
        Synthesis = [synthesis, Taps.Alternate(analysis, firstSign: 1)];
    }

    public int Length { get; }

    /// <summary>How many samples before the signal the first coefficient reaches.</summary>
    public int Overhang => Length - 2;

    /// <summary>The lowpass, then the highpass.</summary>
    public double[][] Analysis { get; }

    /// <inheritdoc cref="Analysis"/>
    public double[][] Synthesis { get; }

    /// <summary>From the even and the odd samples to the lowpass and the highpass band.</summary>
    public PolyphaseMatrix AnalysisMatrix => field ??= new(Length / 2, (band, phase, tap) => Analysis[band][Length - 1 - (2 * tap) - phase]);

    /// <summary>From the lowpass and the highpass band to the even and the odd samples.</summary>
    public PolyphaseMatrix SynthesisMatrix => field ??= new(Length / 2, (phase, band, tap) => Synthesis[band][Length - 2 - (2 * tap) + phase]);

    /// <summary>The coefficients in each band of one stage: all whose filter touches the signal.</summary>
    public int BandLength(int signalLength) => (int)((signalLength + (long)Length - 1) / 2);
}
