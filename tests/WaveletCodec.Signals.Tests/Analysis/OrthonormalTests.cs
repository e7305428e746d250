namespace WaveletCodec.Signals.Tests;

public sealed class OrthonormalTests
{
    public static TheoryData<string> Names => ["haar", .. Enumerable.Range(2, 9).Select(order => $"db{order}")];

    [Theory]
    [MemberData(nameof(Names))]
    public void Daubechies_filters_are_power_symmetric_and_spectrally_reversed(string name)
    {
        var bank = FilterBank.Named(name);
        Assert.InRange(Orthonormal.PowerSymmetryError(bank.SynthesisLowpass.AsSpan()), 0, 1e-15);
        Assert.Equal(0, Orthonormal.SpectralReversalError(bank.SynthesisLowpass.AsSpan(), bank.SynthesisHighpass.AsSpan()));
        Assert.Equal(0, Orthonormal.SpectralReversalError(bank.AnalysisLowpass.AsSpan(), bank.AnalysisHighpass.AsSpan()));
    }

    [Fact]
    public void The_checks_measure_what_is_wrong()
    {
        Assert.Equal(2, Orthonormal.PowerSymmetryError([1, 1]));
        Assert.Equal([4, -3, 2, -1], Orthonormal.SpectralReverse([1, 2, 3, 4]));
        Assert.Equal(0.5, Orthonormal.SpectralReversalError([1, 2, 3, 4], [-4, 3, -2, 1.5]));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_causal_convention_follows_the_table_and_converts_back(string name)
    {
        var causal = CausalFilterBank.FromFilterBank(FilterBank.Named(name));
        double[] lowpass = [.. causal.AnalysisLowpass], highpass = [.. causal.AnalysisHighpass];
        Assert.Equal(1, Math.Pow(FrequencyResponse.Gain(lowpass, 1), 2) + Math.Pow(FrequencyResponse.Gain(lowpass, 1 + Math.PI), 2), 1e-14);
        Assert.InRange(Orthonormal.SpectralReversalError(lowpass, highpass), 0, 1e-15);
        Close(Taps.Scale(Taps.Reverse(lowpass), 2), causal.SynthesisLowpass, 1e-15);
        Close(Taps.Scale(Taps.Reverse(highpass), 2), causal.SynthesisHighpass, 1e-15);
        Assert.Same(FilterBank.Named(name), CausalFilterBank.FromAnalysisLowpass(lowpass).ToFilterBank());
    }

    [Fact]
    public void A_biorthogonal_bank_has_no_causal_orthonormal_form()
    {
        Assert.Throws<ArgumentException>(() => CausalFilterBank.FromFilterBank(FilterBank.Named("9/7")));
        Assert.Throws<ArgumentException>(() => CausalFilterBank.FromAnalysisLowpass([1, 3, 3, 1]));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_iterated_bank_keeps_the_energy(string name)
    {
        double[] signal = Noise(301, seed: 3);
        double[] coefficients = DwtTests.AllBands(Dwt.Analyze(signal, FilterBank.Named(name), levels: 4, SignalExtension.Zero));
        Assert.Equal(Taps.Dot(signal, signal), Taps.Dot(coefficients, coefficients), 1e-11);
    }
}
