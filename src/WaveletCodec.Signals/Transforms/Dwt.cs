namespace WaveletCodec.Signals;

/// <summary>
/// The discrete wavelet transform of a signal: a lowpass band and one detail band for each level, which may be changed
/// before <see cref="Synthesize"/>.
/// </summary>
/// <remarks>
/// A stage keeps every coefficient whose filter touches the signal, so n samples give (n + L - 1) / 2 to each band, where
/// L is the length of the longer filter, rounded up to even. Lengths, phases and signs are those of PyWavelets' <c>wavedec</c>.
/// </remarks>
public sealed class Dwt
{
    private const int MaxLength = 1 << 30;
    private const int MaxLevels = 30;

    // Where DwtStageBenchmarks finds the FFT ahead of vector instructions.
    private const int FftFromTaps = 128;

    private readonly PaddedBank filters;
    private readonly double[][] details;
    private readonly double[] lowpass;

    /// <summary>Makes the transform of a silent signal, to fill with coefficients from elsewhere.</summary>
    /// <param name="length">The number of samples, from 1 to 2^30.</param>
    /// <param name="bank">The filters.</param>
    /// <param name="levels">The number of stages, from 1 to 30.</param>
    public Dwt(int length, FilterBank bank, int levels)
    {
        Length = Argument.InRange(length, 1, MaxLength);
        Bank = Argument.NotNull(bank);
        filters = new(bank);
        details = new double[Argument.InRange(levels, 1, MaxLevels)][];
        for (int level = 1; level <= levels; level++)
        {
            details[level - 1] = new double[filters.BandLength(LengthAt(level - 1))];
        }

        lowpass = new double[LengthAt(levels)];
    }

    /// <summary>The number of samples in the signal.</summary>
    public int Length { get; }

    /// <summary>The filters that analyse and synthesize.</summary>
    public FilterBank Bank { get; }

    /// <summary>The number of stages.</summary>
    public int Levels => details.Length;

    /// <summary>The scaling coefficients that the last stage leaves.</summary>
    public Span<double> Lowpass => lowpass;

    /// <summary>Runs the iterated analysis bank.</summary>
    /// <param name="signal">From 1 to 2^30 samples.</param>
    /// <param name="bank">The filters.</param>
    /// <param name="levels">The number of stages, from 1 to 30.</param>
    /// <param name="extension">What each stage takes to lie past the ends of its input.</param>
    /// <param name="method">How to compute it. The Fourier forms spread a sample that is not finite over a whole block.</param>
    public static Dwt Analyze(
        ReadOnlySpan<double> signal,
        FilterBank bank,
        int levels,
        SignalExtension extension = SignalExtension.Symmetric,
        DwtMethod method = DwtMethod.Automatic)
    {
        Argument.Defined(extension);
        var transform = new Dwt(signal.Length, bank, levels);
        foreach (var (form, first, last) in transform.Runs(method))
        {
            double[] output = last == levels ? transform.lowpass : new double[transform.LengthAt(last)];
            form.Analyze(new(signal, extension), [.. transform.details[first..last], output]);
            signal = output;
        }

        return transform;
    }

    /// <summary>The wavelet coefficients of one level, from 1, the finest, to <see cref="Levels"/>.</summary>
    public Span<double> Detail(int level) => details[Argument.InRange(level, 1, Levels) - 1];

    /// <summary>Runs the iterated synthesis bank, which gives back the signal whatever its extension was.</summary>
    public double[] Synthesize(DwtMethod method = DwtMethod.Automatic)
    {
        double[] signal = lowpass;
        foreach (var (form, first, last) in Runs(method).Reverse())
        {
            var output = new double[LengthAt(first)];
            form.Synthesize([.. details[first..last], signal], output);
            signal = output;
        }

        return signal;
    }

    private int LengthAt(int level) => level == 0 ? Length : details[level - 1].Length;

    /// <summary>Cuts the levels into runs, each from the lowpass band of level <c>First</c> to that of level <c>Last</c>.</summary>
    private IEnumerable<(IDwtForm Form, int First, int Last)> Runs(DwtMethod method)
    {
        var forms = new Dictionary<DwtMethod, IDwtForm>();
        for (int first = 0, last; first < Levels; first = last)
        {
            DwtMethod chosen = Argument.Defined(method) == DwtMethod.Automatic ? FastestFor(LengthAt(first)) : method;
            IDwtForm form = forms.GetValueOrDefault(chosen) ?? (forms[chosen] = IDwtForm.Create(chosen, filters));
            last = Math.Min(Levels, first + form.MaxStages);
            yield return (form, first, last);
        }
    }

    /// <summary>A Fourier form must have enough blocks to repay its planning, and blocks grow with the filter and the stages.</summary>
    private DwtMethod FastestFor(int samples) => filters.Length < FftFromTaps ? DwtMethod.Polyphase : (samples / filters.Length) switch
    {
        >= 1024 => DwtMethod.FourierStages,
        >= 128 => DwtMethod.Fft,
        _ => DwtMethod.Polyphase,
    };
}
