using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>A filter's gain on the unit circle.</summary>
internal static class FrequencyResponse
{
    /// <param name="taps">The filter.</param>
    /// <param name="frequency">In radians a sample.</param>
    public static double Gain(ReadOnlySpan<double> taps, double frequency)
    {
        var z = Complex.FromPolarCoordinates(1, frequency);
        Complex sum = 0;
        foreach (double tap in taps)
        {
            sum = (sum * z) + tap;
        }

        return sum.Magnitude;
    }

    /// <summary>The greatest gain: a grid with several points to each ripple, then ever finer steps about its best point.</summary>
    public static double Supremum(double[] taps)
    {
        int points = 16 * taps.Length;
        double peak = Enumerable.Range(0, points + 1).Select(point => point * Math.PI / points).MaxBy(At);
        for (double step = Math.PI / points / 2; step > 1e-7; step /= 2)
        {
            peak = new[] { peak, peak - step, peak + step }.MaxBy(At);
        }

        return At(peak);

        double At(double frequency) => Gain(taps, frequency);
    }
}
