using System.Collections.Immutable;
using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>
/// Every linear-phase bank whose lowpass filters multiply to P(z) = (1 + 1/z)^N R(z), the halfband filter with the most
/// zeros at z = -1 for its length: Vetterli and Herley, section 3.
/// </summary>
public sealed class FilterDesign
{
    /// <summary>The least N.</summary>
    public const int MinZeros = 2;

    /// <summary>The greatest N.</summary>
    public const int MaxZeros = 32;

    private FilterDesign(int zeros)
    {
        Zeros = zeros;
        Remainder = [.. HalfbandSystem.SolveRemainder(zeros)];
        Banks = [.. Splits(zeros).OrderByDescending(bank => Math.Round(BankProperties.CodingGainOf(bank), 9)).Select(NameByRank)];
    }

    /// <summary>N. For an odd N, R(z) holds one more zero at z = -1, so the banks are those of N + 1.</summary>
    public int Zeros { get; }

    /// <summary>The taps of R(z), scaled as in equation (11), so that the centre tap of P(z) is 2.</summary>
    public ImmutableArray<Rational> Remainder { get; }

    /// <summary>
    /// Each way to share the real linear-phase factors of R(z) and the zeros at z = -1, at least one to a side, from the
    /// highest coding gain down. A built-in bank keeps its name; the others are named for N and their rank, as "n21-3".
    /// </summary>
    public ImmutableArray<FilterBank> Banks { get; }

    /// <summary>Solves for R(z), factors it, and ranks the banks.</summary>
    /// <param name="zeros">N, from 2 to 32.</param>
    public static FilterDesign LinearPhase(int zeros) => new(Argument.InRange(zeros, MinZeros, MaxZeros));

    /// <summary>Daubechies' orthonormal bank, whose synthesis lowpass takes the roots of R(z) inside the unit circle.</summary>
    /// <param name="order">The vanishing moments, from 1 (Haar) to 20. The filters are twice as long.</param>
    public static FilterBank Daubechies(int order)
    {
        Argument.InRange(order, 1, 20);
        BigInteger[] minimumPhase = Factoring.Product(Factoring.MinimumPhaseFactors(HalfbandSystem.SolveRemainder(2 * order)));
        double[] synthesis = Factoring.ToLowpass(ZerosAtMinusOne.Add(minimumPhase, order));
        return order == 1
            ? new("haar", FilterBankKind.EvenLength, synthesis, synthesis)
            : new($"db{order}", FilterBankKind.Orthonormal, Taps.Reverse(synthesis), synthesis);
    }

    private static IEnumerable<FilterBank> Splits(int zeros)
    {
        int allZeros = zeros + (zeros % 2);
        BigInteger[][] factors = Array.ConvertAll(
            Factoring.MinimumPhaseFactors(HalfbandSystem.SolveRemainder(allZeros)),
            inside => Factoring.Product([inside, [.. Enumerable.Reverse(inside)]]));

        // Indexed by a set of factors, one bit each, and then by the zeros less one.
        double[][][] filters = [.. Enumerable.Range(0, 1 << factors.Length).AsParallel().AsOrdered().Select(set =>
        {
            BigInteger[] product = Factoring.Product(factors.Where((_, bit) => ((set >> bit) & 1) == 1));
            return Enumerable.Range(1, allZeros - 1).Select(count => Factoring.ToLowpass(ZerosAtMinusOne.Add(product, count))).ToArray();
        })];

        // Both indices run backwards on the synthesis side, which takes what the analysis side leaves.
        return from set in Enumerable.Range(0, filters.Length)
               from count in Enumerable.Range(0, allZeros - 1)
               let pair = Rounding.Improve((filters[set][count], filters[^(set + 1)][^(count + 1)]))
               let kind = pair.Analysis.Length % 2 == 1 ? FilterBankKind.OddLength : FilterBankKind.EvenLength
               select new FilterBank(string.Empty, kind, pair.Analysis, pair.Synthesis);
    }

    private FilterBank NameByRank(FilterBank bank, int index) =>
        bank.BuiltInIndex >= 0
            ? FilterBank.BuiltIn[bank.BuiltInIndex]
            : new($"n{Zeros}-{index + 1}", bank.Kind, bank.AnalysisLowpass.AsSpan(), bank.SynthesisLowpass.AsSpan());
}
