using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>Splits R(z) into real factors, and multiplies factors into filters. Integer polynomials here have no set scale.</summary>
internal static class Factoring
{
    private const int MaxSweeps = 1000;
    private const double RootPrecision = 1e-36;

    // √2 = 1.41421356237309504880168872420969807857
    private static readonly BigInteger RootTwoNumerator = new BigInteger(1414213562373095048) * 10_000_000_000_000_000_000 + 8016887242096980786;
    private static readonly BigInteger RootTwoDenominator = BigInteger.Pow(10, 37);

    /// <summary>
    /// One factor for each real root and each conjugate pair inside the unit circle. The other roots of a symmetric
    /// polynomial are their reciprocals.
    /// </summary>
    public static BigInteger[][] MinimumPhaseFactors(IReadOnlyList<Rational> symmetric)
    {
        const double offAxis = 1e-20;
        return
        [
            .. from root in Roots(symmetric)
               let rough = root.ToComplex()
               where rough.Magnitude < 1 && rough.Imaginary > -offAxis
               orderby rough.Real
               select rough.Imaginary < offAxis
                   ? new[] { FixedPoint.One, -root.Real }
                   : [FixedPoint.One, -2 * root.Real, root.SquaredMagnitude],
        ];
    }

    public static BigInteger[] Product(IEnumerable<BigInteger[]> factors) => factors.Aggregate(new[] { FixedPoint.One }, Multiply);

    /// <summary>Scales to a sum of √2, and only then rounds.</summary>
    public static double[] ToLowpass(BigInteger[] polynomial)
    {
        BigInteger denominator = polynomial.Aggregate(BigInteger.Add) * RootTwoDenominator;
        return Array.ConvertAll(polynomial, tap => FixedPoint.Quotient(tap * RootTwoNumerator, denominator));
    }

    private static BigInteger[] Multiply(BigInteger[] first, BigInteger[] second)
    {
        var product = new BigInteger[first.Length + second.Length - 1];
        for (int i = 0; i < first.Length; i++)
        {
            for (int j = 0; j < second.Length; j++)
            {
                product[i + j] += first[i] * second[j];
            }
        }

        return Array.ConvertAll(product, tap => tap >> FixedPoint.Bits);
    }

    /// <summary>
    /// Weierstrass' iteration. Only the roots and the polynomial's value need the full precision: a correction in double
    /// precision still gains fifteen digits a sweep.
    /// </summary>
    private static FixedPoint[] Roots(IReadOnlyList<Rational> polynomial)
    {
        FixedPoint[] monic = [.. polynomial.Select(coefficient => FixedPoint.From(coefficient / polynomial[0]))];
        int degree = monic.Length - 1;
        Complex[] rough = [.. Enumerable.Range(0, degree).Select(index => Complex.FromPolarCoordinates(1.1, (index + 0.3) * Math.Tau / degree))];
        FixedPoint[] roots = Array.ConvertAll(rough, FixedPoint.From);
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            double largestStep = 0;
            for (int index = 0; index < degree; index++)
            {
                Complex value = monic.Aggregate((sum, coefficient) => (sum * roots[index]) + coefficient).ToComplex();
                Complex step = rough.Where((_, other) => other != index).Aggregate(value, (quotient, other) => quotient / (rough[index] - other));
                roots[index] -= FixedPoint.From(step);
                rough[index] = roots[index].ToComplex();
                largestStep = Math.Max(largestStep, step.Magnitude);
            }

            if (largestStep < RootPrecision)
            {
                return roots;
            }
        }

        throw new InvalidOperationException($"The roots of a polynomial of degree {degree} did not settle.");
    }
}
