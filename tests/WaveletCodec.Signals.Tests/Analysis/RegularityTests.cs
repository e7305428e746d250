namespace WaveletCodec.Signals.Tests;

public sealed class RegularityTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(31)]
    public void A_B_spline_has_an_exponent_of_its_order_less_a_half(int order)
    {
        var spline = Regularity.Of([.. HalfbandSystem.Binomial(order).Select(tap => tap.ToDouble())]);
        Assert.Equal(order, spline.Zeros);
        Assert.Equal(order - 0.5, spline.SobolevExponent, 1e-9);
        Assert.Equal(1, spline.RemainderSupremum, 1e-9);
        Assert.Equal(order > 1, spline.MeetsDaubechiesCondition);
    }

    /// <summary>The remainder of db2 has |Q|² = 2 - cos ω, and its transfer operator has a radius of 4.</summary>
    [Fact]
    public void The_four_tap_Daubechies_filter_has_an_exponent_of_one()
    {
        var regularity = BankProperties.Of(FilterBank.Named("db2")).Synthesis;
        Assert.Equal(1, regularity.SobolevExponent, 1e-8);
        Assert.Equal(Math.Sqrt(3), regularity.RemainderSupremum, 1e-9);
    }

    /// <summary>The expected values come from a separate computation.</summary>
    [Theory]
    [InlineData("5/3", 2, 2, 0.441, 1.5, 3, 1, 9.587)]
    [InlineData("2/10", 1, 5, 0.5, 2.175, 1, 10, 9.601)]
    [InlineData("9/7", 4, 4, 1.41, 2.123, 8.927, 3.921, 9.87)]
    [InlineData("18/18", 9, 9, 2.648, 3.675, 212.015, 114.662, 9.632)]
    public void Known_banks_have_their_known_figures(
        string name, int zeros, int dualZeros, double exponent, double dualExponent, double supremum, double dualSupremum, double gain)
    {
        var bank = BankProperties.Of(FilterBank.Named(name));
        Assert.Equal((zeros, dualZeros), (bank.Analysis.Zeros, bank.Synthesis.Zeros));
        Close(
            [exponent, dualExponent, supremum, dualSupremum, gain],
            [bank.Analysis.SobolevExponent, bank.Synthesis.SobolevExponent, bank.Analysis.RemainderSupremum, bank.Synthesis.RemainderSupremum, bank.CodingGain],
            5e-4);
    }

    [Fact]
    public void A_zero_that_is_only_near_minus_one_does_not_count() =>
        Assert.Equal(5, Regularity.Of(Taps.Convolve([1, 5, 10, 10, 5, 1], [1, 1 + 1e-7])).Zeros);

    [Fact]
    public void Zeros_are_found_in_rounded_taps() =>
        Assert.Equal(9, Regularity.Of([.. FilterBank.Named("18/18").AnalysisLowpass.Select(tap => Math.Round(tap, 6))]).Zeros);

    [Fact]
    public void The_condition_is_not_necessary()
    {
        var analysis = BankProperties.Of(FilterBank.Named("9/7")).Analysis;
        Assert.False(analysis.MeetsDaubechiesCondition);
        Assert.True(analysis.SobolevExponent > 0.5);
    }

    [Fact]
    public void The_iterated_lowpass_is_the_product_of_equation_3() =>
        Assert.Equal([1, 2, 3, 4, 3, 2, 1], Cascade.IteratedLowpass([1, 2, 1], stages: 2));

    [Fact]
    public void The_cascade_of_the_three_tap_filter_is_a_hat() =>
        Close(
            Enumerable.Range(1, 63).Select(point => 1 - Math.Abs((point / 32.0) - 1)),
            Cascade.ScalingFunction(FilterBank.Named("5/3").SynthesisLowpass.AsSpan(), stages: 5),
            1e-12);

    [Fact]
    public void The_cascade_of_db2_approaches_its_values_at_the_integers()
    {
        double[] function = Cascade.ScalingFunction(FilterBank.Named("db2").SynthesisLowpass.AsSpan(), stages: 16);
        Close([(1 + Math.Sqrt(3)) / 2, (1 - Math.Sqrt(3)) / 2], [function[1 << 16], function[2 << 16]], 5e-3);
    }

    [Fact]
    public void Figure_2_has_a_symmetric_scaling_function_and_an_antisymmetric_wavelet()
    {
        var bank = FilterBank.Named("18/18");
        double[] scaling = Cascade.ScalingFunction(bank.AnalysisLowpass.AsSpan(), 6);
        double[] wavelet = Cascade.WaveletFunction(bank.AnalysisLowpass.AsSpan(), bank.AnalysisHighpass.AsSpan(), 6);
        Close(scaling, Taps.Reverse(scaling), 1e-12);
        Close(wavelet, Taps.Scale(Taps.Reverse(wavelet), -1), 1e-12);
        Assert.Equal(1, scaling.Sum() / 64, 1e-12);
        Assert.Equal(9, Enumerable.Range(0, 12).TakeWhile(power => Math.Abs(Moment(power)) < 1e-8).Count());

        double Moment(int power) => wavelet.Select((value, index) => value * Math.Pow((index - ((wavelet.Length - 1) / 2.0)) / 64, power)).Sum() / 64;
    }
}
