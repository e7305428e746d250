using System.Numerics;

namespace WaveletCodec.Signals.Tests;

public sealed class FilterDesignTests
{
    public static TheoryData<int> EveryN => [.. Enumerable.Range(2, 31)];

    [Fact]
    public void Five_zeros_give_equation_11_and_its_solution()
    {
        Assert.Equal<Rational[]>([[5, 1, 0, 0], [10, 10, 6, 0], [2, 10, 20, 2]], HalfbandSystem.Equations(5));
        Assert.Equal("3/128 -15/128 5/32 5/32 -15/128 3/128", string.Join(' ', FilterDesign.LinearPhase(5).Remainder));
    }

    /// <summary>Daubechies' closed form for N = 2K: R(z) = 4^(1 - K) Σ C(K - 1 + n, n) ((2 - z - 1/z) / 4)^n.</summary>
    [Theory]
    [MemberData(nameof(EveryN))]
    public void The_remainder_equals_the_closed_form(int zeros)
    {
        int order = (zeros + 1) / 2;
        var expected = new Rational[(2 * order) - 1];
        for (int power = 0; power < order; power++)
        {
            for (int offset = -power; offset <= power; offset++)
            {
                BigInteger size = Choose(order - 1 + power, power) * Choose(2 * power, power + offset);
                expected[order - 1 + offset] += new Rational(offset % 2 == 0 ? size : -size, BigInteger.Pow(4, power + order - 1));
            }
        }

        Assert.Equal(zeros % 2 == 0 ? expected : expected.Append(0).Zip(expected.Prepend(0), (tap, delayed) => tap + delayed), HalfbandSystem.SolveRemainder(zeros));
    }

    [Fact]
    public void The_lattice_gives_the_same_remainder_for_each_odd_N()
    {
        for (int zeros = 3; zeros < 32; zeros += 2)
        {
            var lattice = Lattice.ForZeros(zeros);
            Assert.Equal(HalfbandSystem.SolveRemainder(zeros), lattice.Remainder);
            Assert.Equal(zeros / 2, lattice.Coefficients.Length);
        }

        // One section turns 1 + 1/z into 1, α, α, 1.
        Assert.Equal<Rational>([3], Lattice.ForZeros(3).Coefficients);
        Assert.Throws<ArgumentException>(() => Lattice.ForZeros(6));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(4, 6)]
    [InlineData(7, 28)]
    [InlineData(17, 272)]
    [InlineData(21, 672)]
    [InlineData(32, 7936)]
    public void Every_split_is_listed_once_and_reconstructs(int zeros, int splits)
    {
        var banks = FilterDesign.LinearPhase(zeros).Banks;
        Assert.Equal(splits, banks.Distinct().Count());
        Assert.Equal(splits, banks.DistinctBy(bank => bank.Name).Count());
        Assert.All(banks, bank =>
        {
            Assert.InRange(Taps.ReconstructionError(bank.AnalysisLowpass.AsSpan(), bank.SynthesisLowpass.AsSpan()), 0, 1e-10);
            Assert.Equal(zeros + (zeros % 2), ZerosAtMinusOne.Count(bank.AnalysisLowpass.AsSpan()) + ZerosAtMinusOne.Count(bank.SynthesisLowpass.AsSpan()));
        });
    }

    [Fact]
    public void Banks_are_ranked_by_coding_gain()
    {
        double[] gains = [.. FilterDesign.LinearPhase(14).Banks.Select(bank => BankProperties.Of(bank).CodingGain)];
        Close(gains.OrderDescending(), gains, 1e-9);
    }

    [Theory]
    [InlineData(4, "5/3")]
    [InlineData(5, "2/10")]
    [InlineData(8, "9/7")]
    [InlineData(8, "6/10")]
    [InlineData(14, "10/18")]
    [InlineData(14, "17/11")]
    [InlineData(17, "18/18")]
    public void The_design_gives_the_built_in_banks_to_the_last_bit(int zeros, string name) =>
        Assert.Contains(FilterBank.Named(name), FilterDesign.LinearPhase(zeros).Banks);

    [Fact]
    public void Of_the_even_splits_of_17_zeros_only_that_of_figure_2_is_regular_on_both_sides()
    {
        var even = FilterDesign.LinearPhase(17).Banks.Select(BankProperties.Of).Where(bank => bank is { Bank.AnalysisLowpass.Length: 18, Analysis.Zeros: 9 }).ToArray();
        var regular = even.Where(IsRegular).Select(properties => properties.Bank).ToArray();

        // Each split is there twice, with its sides exchanged.
        Assert.Equal((6, 2), (even.Length, regular.Length));
        Assert.Equal("18/18", regular[0].Name);
        Assert.Equal<double>(regular[0].AnalysisLowpass, regular[1].SynthesisLowpass);
    }

    [Fact]
    public void Each_odd_N_from_7_to_17_has_a_regular_split()
    {
        int[] odd = [3, 5, 7, 9, 11, 13, 15, 17];
        Assert.Equal(odd[2..], odd.Where(zeros => FilterDesign.LinearPhase(zeros).Banks.Select(BankProperties.Of).Any(IsRegular)));
    }

    [Fact]
    public void Spectral_factorisation_gives_the_filters_of_PyWavelets()
    {
        foreach (int order in Enumerable.Range(1, 10).Append(20))
        {
            var bank = FilterDesign.Daubechies(order);
            Close(PyWavelets.SynthesisLowpass[bank.Name], bank.SynthesisLowpass, 1e-14);
            Assert.Equal(order <= 10, FilterBank.BuiltIn.Contains(bank));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(33)]
    public void An_N_out_of_range_is_refused(int zeros) => Assert.Throws<ArgumentOutOfRangeException>(() => FilterDesign.LinearPhase(zeros));

    [Fact]
    public void Fractions_are_kept_in_lowest_terms()
    {
        Assert.Equal("-3/4", new Rational(6, -8).ToString());
        Assert.Equal(default, new Rational(0, 5));
        Assert.Equal(1.0 / 3, (new Rational(1, 2) - new Rational(1, 6)).ToDouble());
        Assert.Throws<DivideByZeroException>(() => new Rational(1, 0));
    }

    private static bool IsRegular(BankProperties bank) => bank.Analysis.MeetsDaubechiesCondition && bank.Synthesis.MeetsDaubechiesCondition;

    private static BigInteger Choose(int count, int chosen) =>
        Enumerable.Range(1, chosen).Aggregate(BigInteger.One, (product, index) => product * (count - chosen + index) / index);
}
