namespace WaveletCodec.Signals;

/// <summary>The most lopsided splits have taps in the millions, where even the nearest doubles can miss the promised error.</summary>
internal static class Rounding
{
    private const double PromisedError = 1e-10;

    /// <summary>Moves mirrored pairs of taps to their neighbouring doubles, one pair at a time, until the bank is good enough.</summary>
    public static (double[] Analysis, double[] Synthesis) Improve((double[] Analysis, double[] Synthesis) bank)
    {
        while (Error(bank) > PromisedError)
        {
            var best = Neighbours(bank.Analysis).Select(analysis => (analysis, bank.Synthesis))
                .Concat(Neighbours(bank.Synthesis).Select(synthesis => (bank.Analysis, synthesis)))
                .MinBy(Error);
            if (Error(best) >= Error(bank))
            {
                break;
            }

            bank = best;
        }

        return bank;
    }

    private static double Error((double[] Analysis, double[] Synthesis) bank) => Taps.ReconstructionError(bank.Analysis, bank.Synthesis);

    private static IEnumerable<double[]> Neighbours(double[] taps) =>
        from index in Enumerable.Range(0, (taps.Length + 1) / 2)
        from moved in new[] { Math.BitIncrement(taps[index]), Math.BitDecrement(taps[index]) }
        select taps.Select((tap, place) => place == index || place == taps.Length - 1 - index ? moved : tap).ToArray();
}
