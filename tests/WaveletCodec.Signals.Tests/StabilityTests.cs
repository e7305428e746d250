namespace WaveletCodec.Signals.Tests;

public sealed class StabilityTests
{
    [Fact]
    public void An_orthonormal_bank_magnifies_nothing() => Close(Enumerable.Repeat(1.0, 30), Stability.Magnifications(FilterBank.Named("db5")).Take(30), 1e-12);

    [Fact]
    public void The_magnification_is_that_of_the_iterated_filters()
    {
        var bank = FilterDesign.LinearPhase(6).Banks[^1];
        double expected = Math.Max(
            Energy(bank.AnalysisLowpass, bank.AnalysisLowpass) * Energy(bank.SynthesisLowpass, bank.SynthesisLowpass),
            Energy(bank.AnalysisLowpass, bank.AnalysisHighpass) * Energy(bank.SynthesisLowpass, bank.SynthesisHighpass));
        Assert.Equal(1, Stability.Magnifications(bank).ElementAt(4) / expected, 1e-12);

        static double Energy(IEnumerable<double> lowpass, IEnumerable<double> last) =>
            Cascade.WaveletFunction([.. lowpass], [.. last], stages: 5).Sum(value => value * value) / 32;
    }

    [Fact]
    public void Built_in_banks_take_any_levels_and_an_unstable_one_is_told_how_many()
    {
        Assert.All(FilterBank.BuiltIn, bank => Assert.InRange(Stability.Magnifications(bank).Take(32).Max(), 0.99, 4));
        var unstable = FilterDesign.LinearPhase(21).Banks[399];
        Stability.Check(unstable, levels: 1);
        Assert.Contains("at most 1", Assert.Throws<ArgumentException>(() => Stability.Check(unstable, levels: 6)).Message);
    }
}
