using System.Numerics;
using static System.FormattableString;

namespace WaveletCodec.Signals;

/// <summary>An exact fraction, kept in lowest terms. The default is zero.</summary>
public readonly record struct Rational
{
    // Less one, so that the default value is 0/1.
    private readonly BigInteger denominatorLessOne;

    /// <summary>Reduces a fraction to lowest terms.</summary>
    /// <exception cref="DivideByZeroException">The denominator is zero.</exception>
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        BigInteger divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / divisor;
        denominatorLessOne = (denominator / divisor) - 1;
    }

    /// <summary>The number above the line, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The number below the line, always positive.</summary>
    public BigInteger Denominator => denominatorLessOne + 1;

    /// <summary>A whole number as a fraction.</summary>
    public static implicit operator Rational(long value) => new(value, 1);

    /// <summary>The exact sum.</summary>
    public static Rational operator +(Rational left, Rational right) =>
        new((left.Numerator * right.Denominator) + (right.Numerator * left.Denominator), left.Denominator * right.Denominator);

    /// <summary>The exact difference.</summary>
    public static Rational operator -(Rational left, Rational right) => left + (-right);

    /// <summary>The same size with the other sign.</summary>
    public static Rational operator -(Rational value) => new(-value.Numerator, value.Denominator);

    /// <summary>The exact product.</summary>
    public static Rational operator *(Rational left, Rational right) => new(left.Numerator * right.Numerator, left.Denominator * right.Denominator);

    /// <summary>The exact quotient.</summary>
    public static Rational operator /(Rational left, Rational right) => new(left.Numerator * right.Denominator, left.Denominator * right.Numerator);

    /// <summary>The value in floating point.</summary>
    public double ToDouble() => FixedPoint.Quotient(Numerator, Denominator);

    /// <summary>Writes the fraction as "-15/128", or a whole number as "2".</summary>
    public override string ToString() => Denominator.IsOne ? Invariant($"{Numerator}") : Invariant($"{Numerator}/{Denominator}");
}
