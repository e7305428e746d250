namespace WaveletCodec.Tests.Reference;

/// <summary>Sections 2 and 10: a sample type, and the way between a sample's bits and its value.</summary>
internal sealed record SampleFormat(int Type, int Max, double? NoData)
{
    public int Bytes => Type switch { 0 or 2 => 1, 1 or 3 or 6 => 2, _ => 4 };

    public bool IsFloat => Type >= 6;

    public int Min => Type is 2 or 3 ? -Max - 1 : 0;

    public double Least => Type switch { < 4 => Min, 4 => 0, 5 => int.MinValue, _ => -Most };

    public double Most => Type switch { < 4 => Max, 4 => uint.MaxValue, 5 => int.MaxValue, 6 => 65504, _ => float.MaxValue };

    public double Value(uint bits) => Type switch
    {
        2 => (sbyte)bits,
        3 => (short)bits,
        5 => (int)bits,
        6 => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
        7 => BitConverter.UInt32BitsToSingle(bits),
        _ => (double)bits,
    };

    public uint Bits(double value) => Type switch
    {
        6 => double.IsNaN(value) ? 0x7E00u : BitConverter.HalfToUInt16Bits((Half)value),
        7 => double.IsNaN(value) ? 0x7FC00000u : BitConverter.SingleToUInt32Bits((float)value),
        _ => (uint)((long)value & ((1L << (8 * Bytes)) - 1)),
    };

    public bool IsReal(double value) => double.IsFinite(value) && value != NoData;

    public double Nearest(double value)
    {
        value = Math.Clamp(value, Least, Most);
        double rounded = IsFloat ? Value(Bits(value)) : Math.Floor(value + 0.5);
        if (rounded != NoData)
        {
            return rounded;
        }

        bool isUp = rounded == Least || (rounded != Most && value >= rounded);
        return Type switch
        {
            6 => (double)(isUp ? Half.BitIncrement((Half)rounded) : Half.BitDecrement((Half)rounded)),
            7 => isUp ? MathF.BitIncrement((float)rounded) : MathF.BitDecrement((float)rounded),
            _ => rounded + (isUp ? 1 : -1),
        };
    }
}
