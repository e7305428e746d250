using static System.FormattableString;

namespace WaveletCodec.Filters;

/// <summary>
/// A bank can reconstruct exactly and still be useless: if its iterated filters grow from level to level, the rounding of
/// single precision drowns the image.
/// </summary>
internal static class Stability
{
    // Orthonormal banks have 1, and good ones under 2. Of the splits of 21 zeros, pictures begin to suffer at 3000.
    private const double MostMagnification = 1000;

    /// <exception cref="ArgumentException">The bank cannot code an image with so many levels.</exception>
    public static void Check(FilterBank bank, int levels)
    {
        double[] magnifications = [.. Magnifications(bank).Take(levels)];
        int usable = magnifications.TakeWhile(factor => factor <= MostMagnification).Count();
        if (usable < levels)
        {
            throw new ArgumentException(
                Invariant($"The filter bank '{bank.Name}' is unstable: level {usable + 1} magnifies rounding errors {magnifications[usable]:G3} times.")
                + (usable > 0 ? Invariant($" Set the levels to at most {usable}.") : ""));
        }
    }

    /// <summary>For each level in turn, the most that the norms of a band's two-dimensional analysis and synthesis filters multiply to.</summary>
    public static IEnumerable<double> Magnifications(FilterBank bank) =>
        Energies([.. bank.AnalysisLowpass], [.. bank.AnalysisHighpass]).Zip(
            Energies([.. bank.SynthesisLowpass], [.. bank.SynthesisHighpass]),
            (analysis, synthesis) => Math.Max(analysis.Low * synthesis.Low, analysis.High * synthesis.High));

    /// <summary>Each level needs the autocorrelation of the lowpass so far only at its own sampling rate, where it stays short.</summary>
    private static IEnumerable<(double Low, double High)> Energies(double[] lowpass, double[] highpass)
    {
        var (low, high) = (Taps.Convolve(lowpass, Taps.Reverse(lowpass)), Taps.Convolve(highpass, Taps.Reverse(highpass)));
        double[] iterated = [1];
        while (true)
        {
            var (nextLow, nextHigh) = (Taps.Convolve(iterated, low), Taps.Convolve(iterated, high));
            int centre = nextLow.Length / 2;
            yield return (nextLow[centre], nextHigh[nextHigh.Length / 2]);
            iterated = [.. nextLow.Where((_, lag) => lag % 2 == centre % 2)];
        }
    }
}
