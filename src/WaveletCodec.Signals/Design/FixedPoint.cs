using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>
/// A complex number with 192 bits after the point. The roots of R(z) lose too many digits in double precision to give
/// filters that reconstruct.
/// </summary>
internal readonly record struct FixedPoint(BigInteger Real, BigInteger Imaginary)
{
    public const int Bits = 192;

    public static BigInteger One { get; } = BigInteger.One << Bits;

    public BigInteger SquaredMagnitude => ((Real * Real) + (Imaginary * Imaginary)) >> Bits;

    public static FixedPoint operator +(FixedPoint left, FixedPoint right) => new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    public static FixedPoint operator -(FixedPoint left, FixedPoint right) => new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    public static FixedPoint operator *(FixedPoint left, FixedPoint right) => new(
        ((left.Real * right.Real) - (left.Imaginary * right.Imaginary)) >> Bits,
        ((left.Real * right.Imaginary) + (left.Imaginary * right.Real)) >> Bits);

    public static FixedPoint From(Rational value) => new((value.Numerator << Bits) / value.Denominator, 0);

    public static FixedPoint From(Complex value) => new(new(Math.ScaleB(value.Real, Bits)), new(Math.ScaleB(value.Imaginary, Bits)));

    /// <summary>The nearest double to a quotient of integers of any size.</summary>
    public static double Quotient(BigInteger numerator, BigInteger denominator)
    {
        // Through 63 bits, because a long rounds to the nearest double and a BigInteger is cut off.
        int shift = (int)(62 + denominator.GetBitLength() - numerator.GetBitLength());
        BigInteger scaled = shift >= 0 ? (numerator << shift) / denominator : numerator / (denominator << -shift);
        return Math.ScaleB((long)scaled, -shift);
    }

    public Complex ToComplex() => new(Math.ScaleB((double)Real, -Bits), Math.ScaleB((double)Imaginary, -Bits));
}
