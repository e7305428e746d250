namespace WaveletCodec.Simd;

/// <summary>Functions built from exact operations alone, because the runtime's own differ between processors.</summary>
internal static class PortableMath
{
    private const float MantissaSize = 1 << 23;

    // A float's bits are a piecewise linear logarithm; a parabola of this height takes out most of the error.
    private const float Bend = 0.34375f;

    [MethodImpl(Kernel.Inline)]
    public static T Clamp<T>(T value, T least, T most)
        where T : struct, IFloats<T> => T.Min(T.Max(value, least), most);

    /// <summary>The base-2 logarithm within 0.09, exact at powers of two.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T RoughLog2<T>(T value)
        where T : struct, IFloats<T> => (T.BitsAsNumber(value) * (1 / MantissaSize)) - 127f;

    /// <summary>The base-2 logarithm within 0.0081.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T Log2<T>(T value)
        where T : struct, IFloats<T>
    {
        T rough = RoughLog2(value);
        T fraction = rough - T.Floor(rough);
        return rough + (fraction * (1f - fraction) * Bend);
    }

    /// <summary>Two to a power from -126 to 127, within 0.33%.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T Exp2<T>(T power)
        where T : struct, IFloats<T>
    {
        T fraction = power - T.Floor(power);
        return T.NumberAsBits((power - (fraction * (1f - fraction) * Bend) + 127f) * MantissaSize);
    }

    /// <summary>The logistic function in base 2: <c>1 / (1 + 2^power)</c>, which falls from 1 to 0.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T Logistic<T>(T power)
        where T : struct, IFloats<T> => 1f / (1f + Exp2(Clamp<T>(power, -30f, 30f)));

    public static float Log2(float value) => Log2<OneFloat>(value).Value;

    public static float Exp2(float power) => Exp2<OneFloat>(power).Value;
}
