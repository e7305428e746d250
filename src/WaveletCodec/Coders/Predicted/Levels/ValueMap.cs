using System.Numerics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>
/// Numbers a channel's values from 0, in their order. The high bits of a number are its level, which is predicted; any others are raw.
/// That brings every type of sample, and values with holes between them, to one coder of small integers (format, section 16).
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
    public abstract uint Last { get; }

    /// <summary>How many low bits of a number are not part of its level.</summary>
    public int Shift => Math.Max(BitOperations.Log2(Last) + 1 - LevelBits, 0);

    /// <summary>The highest level.</summary>
    public int Top => (int)(Last >> Shift);

    /// <summary>Whether a number may need extra bits to become a sample.</summary>
    public virtual bool HasExtras => false;

    public bool HasRawBits => Shift > 0 || HasExtras;

    /// <summary>Whether each sample comes back as it is.</summary>
    public virtual bool IsExact => true;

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

    /// <summary>Turns keys into their numbers. Those that the map is not for become any number.</summary>
    public abstract void ToNumbers(Span<uint> values);

    /// <summary>Turns numbers up to <see cref="Last"/> into their keys.</summary>
    public abstract void ToKeys(Span<uint> values, ReadOnlySpan<uint> extras);

    /// <summary>Gives for each number how many of its sample's lowest bits it does not tell.</summary>
    public virtual void CountExtras(ReadOnlySpan<uint> numbers, Span<int> counts) => counts.Clear();

    /// <summary>Turns keys into those bits, with any others above them.</summary>
    public virtual void ToExtras(Span<uint> values) => values.Clear();

    protected abstract void WriteRest(ILaneCoder coder);
}
