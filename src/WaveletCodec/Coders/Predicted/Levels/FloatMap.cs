using System.Numerics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>
/// Numbers floats with every bit kept. From the exponent at the knee upward each float has a number of its own, which makes the numbers
/// a logarithm, as suits light. Below it they keep their spacing and leave extra bits, so data that crosses zero stays smooth.
/// </summary>
internal sealed class FloatMap : ValueMap
{
    private readonly SampleFormat format;
    private readonly int zeros, knee, mantissa, first;

    /// <param name="format">The kind of float.</param>
    /// <param name="least">The lowest key.</param>
    /// <param name="most">The highest key.</param>
    /// <param name="zeros">How many low bits are zero in all samples.</param>
    /// <param name="knee">A biased exponent, from 1.</param>
    public FloatMap(SampleFormat format, uint least, uint most, int zeros, int knee)
        : base(least, most)
    {
        (this.format, this.zeros, this.knee, mantissa) = (format, zeros, knee, format.MantissaBits - zeros);
        first = Signed(least);
        Last = (uint)(Signed(most) - first);
    }

    public override uint Last { get; }

    public override bool HasExtras => knee > 1;

    public static FloatMap Read(ILaneCoder coder, SampleFormat format, uint least, uint most) =>
        new(format, least, most, Math.Min(coder.Bits(5, 0), format.MantissaBits), Math.Max(coder.Bits(8, 0), 1));

    [MethodImpl(Kernel.Hot)]
    public override void ToNumbers(Span<uint> values)
    {
        foreach (ref uint value in values)
        {
            value = Math.Min((uint)(Signed(value) - first), Last);
        }
    }

    [MethodImpl(Kernel.Hot)]
    public override void ToKeys(Span<uint> values, ReadOnlySpan<uint> extras)
    {
        SampleFormat type = format;
        for (int index = 0; index < values.Length; index++)
        {
            int signed = (int)values[index] + first, size = Size(signed), dropped = Dropped(size);
            uint magnitude = (size == 0 ? 0 : (uint)(((knee - dropped - 1) << mantissa) + (size << dropped))) + extras[index];
            values[index] = type.Key(((magnitude << zeros) & (type.SignBit - 1)) | ((uint)(signed >> 31) & type.SignBit));
        }
    }

    [MethodImpl(Kernel.Hot)]
    public override void CountExtras(ReadOnlySpan<uint> numbers, Span<int> counts)
    {
        for (int index = 0; index < numbers.Length; index++)
        {
            counts[index] = Dropped(Size((int)numbers[index] + first));
        }
    }

    [MethodImpl(Kernel.Hot)]
    public override void ToExtras(Span<uint> values)
    {
        SampleFormat type = format;
        foreach (ref uint value in values)
        {
            value = type.Magnitude(value) >> zeros;
        }
    }

    protected override void WriteRest(ILaneCoder coder)
    {
        coder.Bits(5, zeros);
        coder.Bits(8, knee);
    }

    private static int Size(int signed) => signed ^ (signed >> 31);

    // The compiler makes a branch of a minimum in a loop, and samples near the knee would send it the wrong way.
    [MethodImpl(Kernel.Inline)]
    private static int Within(int value, int least, int most)
    {
        value -= (value - least) & ((value - least) >> 31);
        return value + ((most - value) & ((most - value) >> 31));
    }

    [MethodImpl(Kernel.Inline)]
    private int Dropped(int size) => size == 0 && knee > 1 ? format.Bits - 1 - zeros : Within(mantissa - BitOperations.Log2((uint)size), 0, knee - 1);

    [MethodImpl(Kernel.Inline)]
    private int Signed(uint key)
    {
        int magnitude = (int)(format.Magnitude(key) >> zeros), exponent = Within(magnitude >> mantissa, 1, knee);
        int size = (magnitude - ((exponent - 1) << mantissa)) >> Math.Min(knee - exponent, 31);
        return size ^ ((int)(key >> (format.Bits - 1)) - 1);
    }
}
