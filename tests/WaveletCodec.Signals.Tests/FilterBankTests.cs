namespace WaveletCodec.Signals.Tests;

public sealed class FilterBankTests
{
    public static TheoryData<string> Names => BankNames;

    [Theory]
    [InlineData("5/3", "bior2.2")]
    [InlineData("9/7", "bior4.4")]
    [InlineData("17/11", "bior6.8")]
    public void Built_in_banks_are_those_of_PyWavelets(string name, string theirs)
    {
        var (analysis, synthesis) = (PyWavelets.AnalysisLowpass[theirs], PyWavelets.SynthesisLowpass[theirs]);
        Close(analysis.Where(tap => tap != 0), FilterBank.Named(name).AnalysisLowpass, 1e-11);
        Close(synthesis.Where(tap => tap != 0), FilterBank.Named(name).SynthesisLowpass, 1e-11);
        Assert.Same(FilterBank.Named(name), FilterBank.Create(analysis, synthesis));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Six_decimals_at_any_usual_scale_with_padding_give_the_built_in_bank(string name)
    {
        var bank = FilterBank.Named(name);
        foreach (double scale in new[] { 1, Math.Sqrt(0.5), Math.Sqrt(2), -1 })
        {
            Assert.Same(bank, FilterBank.Create([0, 0, .. Typed(bank.AnalysisLowpass, scale)], [.. Typed(bank.SynthesisLowpass, 1 / scale), 0]));
        }
    }

    [Theory]
    [InlineData(6)]
    [InlineData(12)]
    [InlineData(21)]
    [InlineData(26)]
    public void Six_decimals_of_other_banks_are_polished_until_they_reconstruct(int zeros)
    {
        foreach (var exact in FilterDesign.LinearPhase(zeros).Banks.Take(8).Append(FilterDesign.Daubechies(Math.Min(20, 5 + zeros))))
        {
            var bank = FilterBank.Create(Typed(exact.AnalysisLowpass, 1), Typed(exact.SynthesisLowpass, 1));
            Assert.InRange(BankProperties.Of(bank).ReconstructionError, 0, 1e-9);
            Assert.Equal(BankProperties.Of(exact).CodingGain, BankProperties.Of(bank).CodingGain, 1e-3);
        }
    }

    [Fact]
    public void Whole_numbers_work() => Assert.Same(FilterBank.Named("5/3"), FilterBank.Create([-1, 2, 6, 2, -1], [1, 2, 1]));

    [Fact]
    public void One_orthonormal_filter_may_stand_for_both_sides()
    {
        double[] taps = [0.482963, 0.836516, 0.224144, -0.129410];
        Assert.Same(FilterBank.Named("db2"), FilterBank.Create(taps, taps));
    }

    [Fact]
    public void A_bank_that_does_not_reconstruct_is_refused_with_its_error()
    {
        // The product is 1 4 6 4 1 over 8, whose centre misses 1 by a quarter.
        var error = Assert.Throws<ArgumentException>(() => FilterBank.Create([1, 2, 1], [1, 2, 1]));
        Assert.Contains("does not reconstruct: its error is 0.25", error.Message);
    }

    [Theory]
    [InlineData(new double[0], "from 1 to 256 taps")]
    [InlineData(new[] { 1.0, -1 }, "sum to zero")]
    [InlineData(new[] { 1, double.NaN }, "not a number")]
    [InlineData(new[] { 1e308, 1e308 }, "too large")]
    public void Taps_that_are_no_lowpass_are_refused(double[] taps, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => FilterBank.Create(taps, [1, 1])).Message);

    [Fact]
    public void Other_taps_cannot_take_a_built_in_name() => Assert.Equal("custom", FilterBank.Create([1, 2, 1], [-1, 2, 6, 2, -1], "9/7").Name);

    [Fact]
    public void An_unknown_name_lists_the_known() => Assert.Contains("18/18", Assert.Throws<ArgumentException>(() => FilterBank.Named("db11")).Message);

    [Fact]
    public void Only_five_three_has_an_integer_form() => Assert.Equal("5/3", Assert.Single(FilterBank.BuiltIn, bank => bank.HasIntegerForm).Name);

    private static double[] Typed(IEnumerable<double> taps, double scale) => [.. taps.Select(tap => Math.Round(tap * scale, 6))];
}
