using System.Numerics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>
/// Numbers a channel's values from 0, in their order. The high bits of a number are its level, which is predicted; any others are raw.
/// That brings every type of sample, and values with holes between them, to one coder of small integers.
/// </summary>
/// <param name="least">The lowest key.</param>
/// <param name="most">The highest key.</param>
internal abstract class ValueMap(uint least, uint most)
{
    /// <summary>Floats hold sums of a few such levels exactly.</summary>
    public const int LevelBits = 22;

    public uint Least => least;

    public uint Most => most;

    /// <summary>The highest number.</summary>
    public abstract long Last { get; }

    /// <summary>How many low bits of a number are not part of its level.</summary>
    public int Shift => Math.Clamp(BitOperations.Log2((ulong)Last) + 1 - LevelBits, 0, 32);

    /// <summary>The highest level.</summary>
    public int Top => (int)Math.Min(Last >> Shift, (1 << LevelBits) - 1);

    /// <summary>Whether a level may need raw bits to become a sample.</summary>
    public virtual bool HasRawBits => Shift > 0;

    /// <summary>About what it takes to write the map.</summary>
    public virtual double CostInBits => 0;

    /// <summary>Reads what <see cref="Write"/> wrote. Any bits give a map that is safe to use.</summary>
    public static ValueMap Read(ILaneCoder coder, SampleFormat format, long samples)
    {
        int kind = coder.Bits(2, 0);
        uint least = coder.Word(format.Bits, 0), most = Math.Max(least, coder.Word(format.Bits, 0));
        return kind switch
        {
            1 => TableMap.Read(coder, least, most, samples),
            2 => GridMap.Read(coder, format, least, most),
            3 when format.IsFloat => FloatMap.Read(coder, format, least, most),
            _ => new StrideMap(least, most, (uint)Math.Min(coder.Number(0) + 1, uint.MaxValue)),
        };
    }

    public void Write(ILaneCoder coder, SampleFormat format)
    {
        coder.Bits(2, this switch { TableMap => 1, GridMap => 2, FloatMap => 3, _ => 0 });
        coder.Word(format.Bits, least);
        coder.Word(format.Bits, most);
        WriteRest(coder);
    }

    public abstract long Number(uint key);

    /// <summary>The key of a number up to <see cref="Last"/>, given its <see cref="ExtraBits"/>.</summary>
    public abstract uint Key(long number, uint extra);

    /// <summary>How many of a sample's lowest bits its number does not tell.</summary>
    public virtual int ExtraBits(long number) => 0;

    /// <summary>Those bits, and any above them.</summary>
    public virtual uint Extra(uint key) => 0;

    protected abstract void WriteRest(ILaneCoder coder);
}

/// <summary>Keys that are evenly spaced: most often all of a range, or every sixteenth where 12 bits are stored in 16.</summary>
internal sealed class StrideMap(uint least, uint most, uint stride) : ValueMap(least, most)
{
    public uint Stride => stride;

    public override long Last => Number(Most);

    public override long Number(uint key) => stride == 1 ? key - Least : (key - Least) / stride;

    public override uint Key(long number, uint extra) => Least + ((uint)number * stride);

    protected override void WriteRest(ILaneCoder coder) => coder.Number(stride - 1);
}
