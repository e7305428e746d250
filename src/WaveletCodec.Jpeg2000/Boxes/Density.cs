using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Boxes;

/// <summary>The resolution boxes (T.800, I.5.3.7): pixels per metre, as a fraction times a power of ten.</summary>
internal static class Density
{
    // An inch is 254 ten-thousandths of a metre, so a denominator of 254 keeps dots per inch exact.
    private const int Inch = 254, InchExponent = 4;

    public static Resolution? Read(Fields fields)
    {
        int down = fields.Short(), downOver = fields.Short(), across = fields.Short(), acrossOver = fields.Short();
        int downExponent = (sbyte)fields.Byte(), acrossExponent = (sbyte)fields.Byte();
        bool isInches = downOver % (Inch / 2) == 0 && acrossOver % (Inch / 2) == 0;
        double Value(int numerator, int denominator, int exponent) => Scale(numerator * (isInches ? Inch : 1.0) / denominator, exponent - (isInches ? InchExponent : 0));
        return down == 0 || downOver == 0 || across == 0 || acrossOver == 0
            ? null
            : new(Value(across, acrossOver, acrossExponent), Value(down, downOver, downExponent), isInches ? ResolutionUnit.Inch : ResolutionUnit.Meter);
    }

    /// <summary>The content of a box, or null for a resolution that has no unit or is out of all range.</summary>
    public static byte[]? Write(Resolution resolution)
    {
        if (resolution is not { Unit: not ResolutionUnit.None, Horizontal: > 1e-30 and < 1e30, Vertical: > 1e-30 and < 1e30 })
        {
            return null;
        }

        (int denominator, int exponent) = resolution.Unit switch { ResolutionUnit.Inch => (Inch, InchExponent), ResolutionUnit.Centimeter => (1, 2), _ => (1, 0) };
        var (down, across) = (Split(resolution.Vertical), Split(resolution.Horizontal));
        return [.. new List<byte>().Short(down.Digits).Short(denominator).Short(across.Digits).Short(denominator).Byte(exponent + down.Exponent).Byte(exponent + across.Exponent)];
    }

    // As few digits as hold the value, and at most 16 bits of them.
    private static (int Digits, int Exponent) Split(double value)
    {
        int exponent = 0;
        for (; Scale(value, -exponent) > ushort.MaxValue; exponent++)
        {
        }

        for (; !double.IsInteger(Scale(value, -exponent)) && Scale(value, 1 - exponent) <= ushort.MaxValue; exponent--)
        {
        }

        return ((int)Math.Round(Scale(value, -exponent)), exponent);
    }

    private static double Scale(double value, int exponent)
    {
        double power = (double)BigInteger.Pow(10, Math.Abs(exponent));
        return exponent < 0 ? value / power : value * power;
    }
}
