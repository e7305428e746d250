using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>
/// Finds, adds and removes a lowpass filter's multiple zero at z = -1. Rounding scatters such a zero widely, so neither root
/// finding nor long division will do.
/// </summary>
internal static class ZerosAtMinusOne
{
    // Above the noise of taps with six decimals.
    private const double RoundedTolerance = 5e-6;

    // The first moment that does not vanish in a long filter can be below that noise. But taps whose first few moments
    // vanish to the last digits were not rounded, and can be held to more.
    private const int MomentsThatProveExactness = 4;
    private const double ExactNoise = 1e-13;
    private const double ExactTolerance = 1e-11;

    /// <summary>The vanishing moments of H(-z), taken against orthonormal polynomials so that all have one scale.</summary>
    public static int Count(ReadOnlySpan<double> lowpass)
    {
        double[] highpass = Taps.Alternate(lowpass, firstSign: 1);
        double norm = Math.Sqrt(Taps.Dot(highpass, highpass));
        double noise = 0;
        var polynomials = new List<double[]>();
        double[] next = [.. highpass.Select(_ => 1.0)];
        while (polynomials.Count < highpass.Length - 1)
        {
            Orthonormalize(next, polynomials);
            double moment = Math.Abs(Taps.Dot(next, highpass)) / norm;
            bool isExact = polynomials.Count >= MomentsThatProveExactness && noise < ExactNoise;
            if (moment > (isExact ? ExactTolerance : RoundedTolerance))
            {
                break;
            }

            noise = Math.Max(noise, moment);
            polynomials.Add(next);
            next = [.. next.Select((value, time) => value * (time - (highpass.Length / 2.0)))];
        }

        return polynomials.Count;
    }

    /// <summary>Multiplies by (1 + 1/z) to the power of <paramref name="count"/>.</summary>
    public static BigInteger[] Add(BigInteger[] polynomial, int count)
    {
        BigInteger[] product = [.. polynomial, .. new BigInteger[count]];
        for (int zero = 0; zero < count; zero++)
        {
            for (int index = polynomial.Length + zero; index > 0; index--)
            {
                product[index] += product[index - 1];
            }
        }

        return product;
    }

    /// <summary>The Q(z) for which ((1 + 1/z) / 2)^zeros Q(z) is nearest to the filter, by a QR decomposition.</summary>
    public static double[] Remove(ReadOnlySpan<double> lowpass, int zeros)
    {
        double[] binomial = Array.ConvertAll(Add([1], zeros), tap => Math.ScaleB((double)tap, -zeros));
        var quotient = new double[lowpass.Length - zeros];
        var basis = new List<double[]>();
        var triangle = new List<double[]>();
        for (int shift = 0; shift < quotient.Length; shift++)
        {
            var column = new double[lowpass.Length];
            binomial.CopyTo(column, shift);
            triangle.Add(Orthonormalize(column, basis));
            basis.Add(column);
        }

        double[] coordinates = Orthonormalize(lowpass.ToArray(), basis);
        for (int shift = quotient.Length - 1; shift >= 0; shift--)
        {
            quotient[shift] = coordinates[shift] / triangle[shift][shift];
            Taps.AddMultiple(coordinates, triangle[shift], -quotient[shift]);
        }

        return quotient;
    }

    /// <summary>A Gram-Schmidt step in place. Returns the vector's coordinates in the basis, then the length of what was left.</summary>
    private static double[] Orthonormalize(double[] vector, List<double[]> basis)
    {
        var coordinates = new double[basis.Count + 1];
        for (int index = 0; index < basis.Count; index++)
        {
            coordinates[index] = Taps.Dot(vector, basis[index]);
            Taps.AddMultiple(vector, basis[index], -coordinates[index]);
        }

        coordinates[^1] = Math.Sqrt(Taps.Dot(vector, vector));
        Taps.Scale(vector, 1 / coordinates[^1]).CopyTo(vector, 0);
        return coordinates;
    }
}
