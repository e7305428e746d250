namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>A type of sample, seen as keys: unsigned numbers with all of a sample's bits, in the order of the values.</summary>
internal readonly struct SampleFormat
{
    // The bits that a key has flipped: in every sample, and besides in a negative one.
    private readonly uint flipped, flippedIfNegative;

    public SampleFormat(PixelLayout layout)
    {
        (Bits, IsFloat) = (8 * layout.BytesPerSample, layout.IsFloat);
        (flipped, flippedIfNegative) = (IsFloat || layout.IsSigned ? SignBit : 0, IsFloat ? SignBit - 1 : 0);
    }

    public int Bits { get; }

    public bool IsFloat { get; }

    public uint SignBit => 1u << (Bits - 1);

    public uint AllBits => uint.MaxValue >> (32 - Bits);

    public int MantissaBits => Bits == 16 ? 10 : 23;

    /// <summary>The distance between the floats of a biased exponent.</summary>
    public double Spacing(int exponent) => Math.ScaleB(1, Math.Max(exponent, 1) - (Bits == 16 ? 15 : 127) - MantissaBits);

    /// <summary>A float's bits without its sign.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Magnitude(uint key) => BitsOf(key) & flippedIfNegative;

    [MethodImpl(Kernel.Inline)]
    public uint Key(uint bits) => FlipIfNegative(bits) ^ flipped;

    [MethodImpl(Kernel.Inline)]
    public uint BitsOf(uint key) => FlipIfNegative(key ^ flipped);

    [MethodImpl(Kernel.Inline)]
    public double Value(uint key) => !IsFloat ? (long)key - flipped : Bits == 32 ? BitConverter.UInt32BitsToSingle(BitsOf(key)) : ValueOfHalf(BitsOf(key));

    /// <summary>The key of the nearest float, or of the integer toward zero, within the type's range.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Nearest(double value) => !IsFloat ? (uint)Math.Clamp((long)Math.Clamp(value, -1e10, 1e10) + flipped, 0, AllBits)
        : Key(Bits == 32 ? BitConverter.SingleToUInt32Bits((float)value) : BitsOfHalf(value));

    private static double ValueOfHalf(uint bits) => (double)BitConverter.UInt16BitsToHalf((ushort)bits);

    private static uint BitsOfHalf(double value) => BitConverter.HalfToUInt16Bits((Half)value);

    [MethodImpl(Kernel.Inline)]
    private uint FlipIfNegative(uint bits) => bits ^ (flippedIfNegative & (0 - (bits >> (Bits - 1))));
}
