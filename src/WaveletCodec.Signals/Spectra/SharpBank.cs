namespace WaveletCodec.Signals;

/// <summary>
/// A nearly orthonormal lowpass in Meyer's manner, with a narrow transition. In the Fourier domain its length costs
/// nothing, and it keeps one octave from showing in the next.
/// </summary>
internal static class SharpBank
{
    private const int Length = 512;

    // Half the transition, as a part of the sampling rate.
    private const double Transition = 1.0 / 128;

    public static PaddedBank Filters { get; } = Design();

    /// <summary>Samples the response and inverts it, for symmetric taps.</summary>
    private static PaddedBank Design()
    {
        double[] gains = [.. Enumerable.Range(0, Length / 2).Select(bin => Gain((bin + 0.5) / Length))];
        double[] taps = [.. Enumerable.Range(0, Length).Select(tap =>
            gains.Select((gain, bin) => gain * double.CosPi((2 * bin + 1) * (tap - ((Length - 1) / 2.0)) / Length)).Sum() * 2 / Length)];
        return new(taps, taps);
    }

    /// <summary>The squares at two frequencies that mirror each other about a quarter of the sampling rate add up to 2.</summary>
    private static double Gain(double frequency)
    {
        double across = Math.Clamp((frequency - 0.25 + Transition) / (2 * Transition), 0, 1);
        return Math.Sqrt(2) * double.CosPi(across * across * (3 - (2 * across)) / 2);
    }
}
