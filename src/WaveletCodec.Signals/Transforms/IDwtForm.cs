namespace WaveletCodec.Signals;

/// <summary>
/// One way to compute a run of stages. The bands of a run are its details from the finest, and last its lowpass. A form
/// keeps scratch memory, so it serves one thread.
/// </summary>
internal interface IDwtForm
{
    /// <summary>The longest run that the form takes.</summary>
    int MaxStages { get; }

    static IDwtForm Create(DwtMethod method, PaddedBank bank) => method switch
    {
        DwtMethod.Direct => new DirectForm(bank),
        DwtMethod.Polyphase => new PolyphaseForm(bank),
        DwtMethod.Fft => new FourierForm(bank, maxStages: 1),
        _ => new FourierForm(bank, maxStages: 3),
    };

    void Analyze(ExtendedSignal signal, double[][] bands);

    void Synthesize(double[][] bands, Span<double> signal);
}
