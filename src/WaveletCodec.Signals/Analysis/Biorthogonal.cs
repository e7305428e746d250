using static System.FormattableString;

namespace WaveletCodec.Signals;

/// <summary>Perfect reconstruction for any two causal FIR analysis filters H0(z) and H1(z): Vetterli and Herley, section 2.</summary>
public static class Biorthogonal
{
    private const double Tolerance = 1e-9;

    /// <summary>The taps of Δ(z) = H0(z) H1(-z) - H0(-z) H1(z), equation (5).</summary>
    public static double[] Determinant(ReadOnlySpan<double> lowpass, ReadOnlySpan<double> highpass)
    {
        FilterArgument.Check(lowpass);
        FilterArgument.Check(highpass);
        return [.. Taps.Convolve(lowpass, Taps.Alternate(highpass, firstSign: 1)).Select((tap, power) => power % 2 == 1 ? 2 * tap : 0)];
    }

    /// <summary>
    /// The check of equation (5): the second largest tap of Δ(z) over the largest. It is 0 when FIR synthesis filters
    /// exist, and infinite when Δ(z) is zero.
    /// </summary>
    public static double ReconstructionError(ReadOnlySpan<double> lowpass, ReadOnlySpan<double> highpass)
    {
        double[] sizes = [.. Determinant(lowpass, highpass).Select(Math.Abs).OrderDescending()];
        double scale = Math.Sqrt(Taps.Dot(lowpass, lowpass)) * Math.Sqrt(Taps.Dot(highpass, highpass));
        return sizes[0] > 1e-14 * scale ? sizes[1] / sizes[0] : double.PositiveInfinity;
    }

    /// <summary>G0(z) and G1(z) by equation (4), scaled for a gain of 1, and the delay of the whole bank in samples.</summary>
    /// <exception cref="ArgumentException">The <see cref="ReconstructionError"/> is over 1e-9.</exception>
    public static (double[] Lowpass, double[] Highpass, int Delay) SynthesisFilters(ReadOnlySpan<double> lowpass, ReadOnlySpan<double> highpass)
    {
        double error = ReconstructionError(lowpass, highpass);
        if (error > Tolerance)
        {
            throw new ArgumentException(Invariant($"No FIR filters invert this pair: its determinant misses a pure delay by {error:G3}."));
        }

        var (delay, gain) = Determinant(lowpass, highpass).Index().MaxBy(tap => Math.Abs(tap.Item));
        return (Taps.Scale(Taps.Alternate(highpass, firstSign: 1), 2 / gain), Taps.Scale(Taps.Alternate(lowpass, firstSign: -1), 2 / gain), delay);
    }

    /// <summary>
    /// A highpass that completes a lowpass to a bank with Δ(z) = -2 z^-k, or null if H0(z) and H0(-z) share a zero, when
    /// there is none. A symmetric lowpass gets its shortest linear-phase partner, and an orthonormal one its spectral reverse.
    /// </summary>
    public static double[]? ComplementaryHighpass(ReadOnlySpan<double> lowpass)
    {
        FilterArgument.Check(lowpass);
        double norm = Math.Sqrt(Taps.Dot(lowpass, lowpass));
        double[] unit = Taps.Scale(lowpass.ToArray(), 1 / norm);

        // These lengths put the centre of P(z) on an odd power.
        int length = unit.Length % 2 == 0 ? unit.Length : unit.Length == 1 ? 3 : unit.Length - 2;
        int centre = ((unit.Length + length) / 2) - 1;
        var equations = Enumerable.Range(0, centre).Select(row => (2 * row) + 1).Select(power =>
            new Equation([.. Enumerable.Range(0, length).Select(tap => unit.ElementAtOrDefault(power - tap))], power == centre ? 1 : 0));

        double[] synthesis = LeastNorm.Solve(equations, length);
        return Taps.ReconstructionError(unit, synthesis) <= Tolerance ? Taps.Scale(Taps.Alternate(synthesis, firstSign: -1), 1 / norm) : null;
    }
}
