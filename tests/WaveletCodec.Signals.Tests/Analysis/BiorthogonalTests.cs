namespace WaveletCodec.Signals.Tests;

public sealed class BiorthogonalTests
{
    // The operators are taken on a circle of this many samples, which no product of two filters wraps around.
    private const int Circle = 48;

    public static TheoryData<string> Names => BankNames;

    [Fact]
    public void Equations_4_and_5_give_the_five_three_synthesis_filters()
    {
        double[] lowpass = [-1, 2, 6, 2, -1], highpass = [1, -2, 1];
        Assert.Equal([0, 0, 0, 32, 0, 0, 0], Biorthogonal.Determinant(lowpass, highpass));
        var (synthesisLowpass, synthesisHighpass, delay) = Biorthogonal.SynthesisFilters(lowpass, highpass);
        Assert.Equal([1, 2, 1], Taps.Scale(synthesisLowpass, 16));
        Assert.Equal([1, 2, -6, 2, 1], Taps.Scale(synthesisHighpass, 16));
        Assert.Equal(3, delay);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Identities_7_to_9_hold(string name)
    {
        var bank = FilterBank.Named(name);
        var (g0, g1, delay) = Biorthogonal.SynthesisFilters(bank.AnalysisLowpass.AsSpan(), bank.AnalysisHighpass.AsSpan());
        Close(bank.SynthesisLowpass, g0, 1e-14);
        Close(bank.SynthesisHighpass, g1, 1e-14);

        double[][] h = [[.. bank.AnalysisLowpass], [.. bank.AnalysisHighpass]], g = [g0, g1];
        double[] band = Noise(Circle / 2, seed: 1), signal = Noise(Circle, seed: 2);
        for (int channel = 0; channel < 2; channel++)
        {
            Close(new double[band.Length], Down(h[channel], Up(g[1 - channel], band, delay)), 1e-13);
            Close(band, Down(h[channel], Up(g[channel], band, delay)), 1e-13);
        }

        Close(signal, Up(g0, Down(h[0], signal), delay).Zip(Up(g1, Down(h[1], signal), delay), (low, high) => low + high), 1e-13);
    }

    [Fact]
    public void A_pair_that_fails_equation_5_has_no_synthesis_filters()
    {
        // The product is 1 4 6 4 1, with two equal odd taps.
        Assert.Equal(1, Biorthogonal.ReconstructionError([1, 2, 1], [1, -2, 1]));
        Assert.Equal(double.PositiveInfinity, Biorthogonal.ReconstructionError([1, 1], [1, 1]));
        Assert.Throws<ArgumentException>(() => Biorthogonal.SynthesisFilters([1, 2, 1], [1, -2, 1]));
    }

    [Fact]
    public void The_complement_of_a_binomial_is_the_remainder_of_equation_11() =>
        Close([-3, -15, -20, 20, 15, 3], Taps.Scale(Biorthogonal.ComplementaryHighpass([1, 5, 10, 10, 5, 1])!, 256), 1e-10);

    [Fact]
    public void Any_ordinary_lowpass_has_a_complement()
    {
        var lowpasses = Enumerable.Range(1, 14).Select(length => Noise(length, seed: length))
            .Concat(FilterBank.BuiltIn.SelectMany(bank => new double[][] { [.. bank.AnalysisLowpass], [.. bank.SynthesisLowpass] }));
        Assert.All(lowpasses, lowpass => Assert.InRange(Biorthogonal.ReconstructionError(lowpass, Biorthogonal.ComplementaryHighpass(lowpass)), 0, 1e-9));
    }

    [Theory]
    [InlineData(new double[] { 0, 1, 2, 1, 0 })]
    [InlineData(new double[] { 0, 0, 0, 0, 1, 1 })]
    [InlineData(new double[] { 1, 3, 3, 1, 0, 0, 0 })]
    public void Padding_zeros_do_not_hide_the_complement(double[] lowpass) =>
        Assert.InRange(Biorthogonal.ReconstructionError(lowpass, Biorthogonal.ComplementaryHighpass(lowpass)), 0, 1e-9);

    [Fact]
    public void A_lowpass_with_zeros_at_both_z_and_minus_z_has_none() => Assert.Null(Biorthogonal.ComplementaryHighpass([1, 1, 1, 1]));

    private static double[] Down(double[] filter, double[] signal) =>
        [.. Enumerable.Range(0, Circle / 2).Select(time => filter.Select((tap, lag) => tap * signal[((2 * time) - lag + Circle) % Circle]).Sum())];

    private static double[] Up(double[] filter, double[] band, int delay) =>
        [.. Enumerable.Range(delay, Circle).Select(time => filter.Select((tap, lag) => (time - lag) % 2 == 0 ? tap * band[(time - lag + Circle) % Circle / 2] : 0).Sum())];
}
