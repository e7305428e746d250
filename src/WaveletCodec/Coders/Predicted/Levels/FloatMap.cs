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
    private readonly int zeros, knee, mantissa;
    private readonly long first;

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
        Last = Signed(most) - first;
    }

    public override long Last { get; }

    public override bool HasRawBits => Shift > 0 || knee > 1;

    public static FloatMap Read(ILaneCoder coder, SampleFormat format, uint least, uint most) =>
        new(format, least, most, Math.Min(coder.Bits(5, 0), format.MantissaBits), Math.Max(coder.Bits(8, 0), 1));

    public override long Number(uint key) => Signed(key) - first;

    public override uint Extra(uint key) => (format.BitsOf(key) & ~format.SignBit) >> zeros;

    public override int ExtraBits(long number) => Dropped(Size(number + first));

    public override uint Key(long number, uint extra)
    {
        uint size = Size(number + first);
        int dropped = Dropped(size);
        uint magnitude = size == 0 ? extra : ((uint)(knee - dropped - 1) << mantissa) + (size << dropped) + extra;
        return format.Key(((magnitude << zeros) & (format.SignBit - 1)) | (number + first < 0 ? format.SignBit : 0));
    }

    protected override void WriteRest(ILaneCoder coder)
    {
        coder.Bits(5, zeros);
        coder.Bits(8, knee);
    }

    private static uint Size(long signed) => (uint)(signed ^ (signed >> 63));

    [MethodImpl(Kernel.Inline)]
    private int Dropped(uint size) =>
        size == 0 && knee > 1 ? format.Bits - 1 - zeros : Math.Min(Math.Max(mantissa - BitOperations.Log2(size), 0), knee - 1);

    [MethodImpl(Kernel.Inline)]
    private long Signed(uint key)
    {
        uint magnitude = Extra(key);
        int exponent = Math.Min(Math.Max((int)(magnitude >> mantissa), 1), knee);
        long size = (magnitude - ((uint)(exponent - 1) << mantissa)) >> Math.Min(knee - exponent, 31);
        return key < format.SignBit ? ~size : size;
    }
}
