namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>A type of sample, seen as keys: unsigned numbers with all of a sample's bits, in the order of the values.</summary>
internal readonly record struct SampleFormat(int Bits, bool IsSigned, bool IsFloat)
{
    public uint SignBit => 1u << (Bits - 1);

    public uint AllBits => uint.MaxValue >> (32 - Bits);

    public int MantissaBits => Bits == 16 ? 10 : 23;

    public static SampleFormat Of(PixelLayout layout) => new(8 * layout.BytesPerSample, layout.IsSigned, layout.IsFloat);

    [MethodImpl(Kernel.Inline)]
    public uint Key(uint bits) => bits ^ (IsFloat && bits >= SignBit ? AllBits : IsFloat || IsSigned ? SignBit : 0);

    [MethodImpl(Kernel.Inline)]
    public uint BitsOf(uint key) => key ^ (IsFloat && key < SignBit ? AllBits : IsFloat || IsSigned ? SignBit : 0);

    [MethodImpl(Kernel.Inline)]
    public double Value(uint key) => !IsFloat ? key - (IsSigned ? SignBit : 0L)
        : Bits == 16 ? (double)BitConverter.UInt16BitsToHalf((ushort)BitsOf(key))
        : BitConverter.UInt32BitsToSingle(BitsOf(key));

    /// <summary>The key of the nearest float, or of the integer toward zero, within the type's range.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Nearest(double value) => !IsFloat ? (uint)Math.Clamp((long)Math.Clamp(value, -1e10, 1e10) + (IsSigned ? SignBit : 0), 0, AllBits)
        : Key(Bits == 16 ? BitConverter.HalfToUInt16Bits((Half)value) : BitConverter.SingleToUInt32Bits((float)value));
}
