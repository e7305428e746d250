namespace WaveletCodec.Filters;

/// <summary>Moves rounded taps to the nearest that reconstruct, by Newton steps of least norm.</summary>
internal static class Polisher
{
    private const int MaxSteps = 30;
    private const double AcceptedError = 1e-9;

    public static LowpassPair Polish(LowpassPair rounded)
    {
        // No step can beat the rounding of the products themselves.
        double floor = 1e-15 * rounded.Analysis.Sum(Math.Abs) * rounded.Synthesis.Sum(Math.Abs);
        LowpassPair best = rounded;
        LowpassPair pair = rounded;
        for (int step = 0; step < MaxSteps && best.Error > floor; step++)
        {
            pair = Step(pair);
            best = pair.Error < best.Error ? pair : best;
        }

        return best.Error <= AcceptedError ? best : throw LowpassPair.DoesNotReconstruct(rounded.Error);
    }

    // The unknowns are the analysis taps followed by the synthesis taps. Each equation holds the slope and the value of
    // something that should be zero.
    private static LowpassPair Step(LowpassPair pair)
    {
        double[] taps = [.. pair.Analysis, .. pair.Synthesis];
        var equations = NyquistEquations(pair).Concat(HalfbandEquations(pair)).Select(equation => TieMirroredTaps(equation, pair));
        Taps.AddMultiple(taps, LeastNorm.Solve(equations, taps.Length), -1);
        return pair with { Analysis = Rescale(taps[..pair.Analysis.Length]), Synthesis = Rescale(taps[pair.Analysis.Length..]) };
    }

    /// <summary>Filters that both sum to √2 reconstruct only if one has a zero at z = -1. Any that nearly has one keeps it.</summary>
    private static IEnumerable<Equation> NyquistEquations(LowpassPair pair)
    {
        double analysisGain = Taps.NyquistGain(pair.Analysis);
        double synthesisGain = Taps.NyquistGain(pair.Synthesis);
        double nearlyZero = Math.Max(LowpassPair.RoundingTolerance, Math.Min(Math.Abs(analysisGain), Math.Abs(synthesisGain)));
        if (Math.Abs(analysisGain) <= nearlyZero)
        {
            yield return new([.. Signs(pair.Analysis.Length), .. new double[pair.Synthesis.Length]], analysisGain);
        }

        if (Math.Abs(synthesisGain) <= nearlyZero)
        {
            yield return new([.. new double[pair.Analysis.Length], .. Signs(pair.Synthesis.Length)], synthesisGain);
        }

        static IEnumerable<double> Signs(int count) => Enumerable.Range(0, count).Select(index => index % 2 == 0 ? 1.0 : -1.0);
    }

    /// <summary>One for each odd tap of the product up to its centre; symmetry gives the rest.</summary>
    private static IEnumerable<Equation> HalfbandEquations(LowpassPair pair)
    {
        var (_, analysis, synthesis) = pair;
        double[] product = Taps.Convolve(analysis, synthesis);
        int centre = product.Length / 2;
        for (int index = 1; index <= centre; index += 2)
        {
            var gradient = new double[analysis.Length + synthesis.Length];
            for (int tap = Math.Max(0, index - synthesis.Length + 1); tap <= Math.Min(index, analysis.Length - 1); tap++)
            {
                gradient[tap] = synthesis[index - tap];
                gradient[analysis.Length + index - tap] = analysis[tap];
            }

            yield return new(gradient, product[index] - (index == centre ? 1 : 0));
        }
    }

    /// <summary>Gives taps that must stay equal the same slope, so that every step keeps the symmetry exactly.</summary>
    private static Equation TieMirroredTaps(Equation equation, LowpassPair pair)
    {
        double[] gradient = equation.Row;
        double[] mirrored = pair.Kind == FilterBankKind.Orthonormal
            ? Taps.Reverse(gradient)
            : [.. Taps.Reverse(gradient.AsSpan(..pair.Analysis.Length)), .. Taps.Reverse(gradient.AsSpan(pair.Analysis.Length..))];
        return equation with { Row = [.. gradient.Zip(mirrored, (slope, twin) => (slope + twin) / 2)] };
    }

    private static double[] Rescale(double[] taps) => Taps.Scale(taps, Math.Sqrt(2) / taps.Sum());
}
