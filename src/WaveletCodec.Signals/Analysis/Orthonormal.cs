namespace WaveletCodec.Signals;

/// <summary>The conditions on the scaling filter H(z) and the wavelet filter G(z) of an orthonormal transform, from Schniter's table.</summary>
public static class Orthonormal
{
    /// <summary>The largest tap of H(z) H(1/z) + H(-z) H(-1/z) - 2, which is 0 for a power-symmetric filter.</summary>
    public static double PowerSymmetryError(ReadOnlySpan<double> lowpass)
    {
        FilterArgument.Check(lowpass);
        return 2 * Taps.ReconstructionError(lowpass, Taps.Reverse(lowpass));
    }

    /// <summary>The causal wavelet filter of a scaling filter of even length N: g[n] = (-1)^n h[N - 1 - n].</summary>
    public static double[] SpectralReverse(ReadOnlySpan<double> lowpass)
    {
        FilterArgument.Check(lowpass);
        return lowpass.Length % 2 == 0
            ? Taps.Alternate(Taps.Reverse(lowpass), firstSign: 1)
            : throw new ArgumentException($"Spectral reversal needs an even length, not {lowpass.Length}.", nameof(lowpass));
    }

    /// <summary>How far a tap of the highpass is, at most, from the <see cref="SpectralReverse"/> of either sign. Infinite if the lengths differ.</summary>
    public static double SpectralReversalError(ReadOnlySpan<double> lowpass, ReadOnlySpan<double> highpass)
    {
        FilterArgument.Check(highpass);
        double[] reverse = SpectralReverse(lowpass);
        return Math.Min(Taps.Distance(highpass, reverse), Taps.Distance(highpass, Taps.Scale(reverse, -1)));
    }
}
