using System.Globalization;

namespace WaveletCodec.Signals;

/// <summary>Round values to mark on an axis.</summary>
internal static class Ticks
{
    private static readonly double[] RoundFactors = [1, 2, 5];
    private static readonly double[] EveryDigit = [1, 2, 3, 4, 5, 6, 7, 8, 9];

    /// <summary>Multiples of the least round step that gives no more than <paramref name="intervals"/> of them.</summary>
    public static IEnumerable<double> Linear(double least, double most, int intervals)
    {
        double rough = (most - least) / intervals;
        double step = Multiples(RoundFactors, rough, 10 * rough).First();
        double first = Math.Ceiling((least / step) - 1e-9);
        return Enumerable.Range(0, intervals + 1).Select(index => (first + index) * step).Where(value => value <= most + (1e-9 * step));
    }

    public static IEnumerable<double> Logarithmic(double least, double most) => Multiples(most > 10 * least ? RoundFactors : EveryDigit, least, most);

    public static string Label(double value) =>
        (value + 0.0).ToString(value == 0 || Math.Abs(value) is >= 1e-4 and < 1e7 ? "0.#########" : "0.###e0", CultureInfo.InvariantCulture);

    private static IEnumerable<double> Multiples(double[] factors, double least, double most) =>
        from exponent in Enumerable.Range((int)Math.Floor(Math.Log10(least)), (int)Math.Log10(most / least) + 3)
        from factor in factors
        let value = factor * Math.Pow(10, exponent)
        where value >= least * (1 - 1e-9) && value <= most * (1 + 1e-9)
        select value;
}
