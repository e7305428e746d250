namespace WaveletCodec.Signals;

/// <summary>Schniter's analysis and synthesis equations, term by term: L multiplications a sample.</summary>
internal sealed class DirectForm(PaddedBank bank) : IDwtForm
{
    public int MaxStages => 1;

    /// <summary>c[n] = Σ x[m] h[2n + 1 - m], for each of the two analysis filters.</summary>
    public void Analyze(ExtendedSignal signal, double[][] bands)
    {
        var (detail, lowpass) = (bands[0], bands[1]);
        var (lowTaps, highTaps) = (Taps.Reverse(bank.Analysis[0]), Taps.Reverse(bank.Analysis[1]));
        var scratch = new double[bank.Length];
        for (int time = 0; time < detail.Length; time++)
        {
            var window = signal.Read((2 * time) - bank.Overhang, scratch);
            lowpass[time] = Taps.Dot(window, lowTaps);
            detail[time] = Taps.Dot(window, highTaps);
        }
    }

    /// <summary>x[m] = Σ c[n] g0[m - 2n + L - 2] + d[n] g1[m - 2n + L - 2].</summary>
    public void Synthesize(double[][] bands, Span<double> signal)
    {
        var (detail, lowpass) = (bands[0], bands[1]);
        var (lowTaps, highTaps) = (bank.Synthesis[0], bank.Synthesis[1]);
        for (int position = 0; position < signal.Length; position++)
        {
            double sum = 0;
            for (int time = position / 2, tap = bank.Overhang + (position % 2); tap >= 0; time++, tap -= 2)
            {
                sum += (lowpass[time] * lowTaps[tap]) + (detail[time] * highTaps[tap]);
            }

            signal[position] = sum;
        }
    }
}
