using System.Numerics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>A list of the keys that occur, for stretched histograms, and for floats that were once decimals.</summary>
internal sealed class TableMap(uint[] keys) : ValueMap(keys[0], keys[^1])
{
    public const int MostKeys = 1 << 17;

    private KeySet? ranks;

    public override uint Last => (uint)keys.Length - 1;

    public override double CostInBits
    {
        get
        {
            long lengths = 0;
            for (int index = 1; index < keys.Length; index++)
            {
                lengths += BitOperations.Log2(Change(index) + 1ul);
            }

            return Last + (1.5 * lengths);
        }
    }

    public static TableMap Read(ILaneCoder coder, uint least, uint most, long samples)
    {
        uint[] keys = new uint[Math.Min(coder.Number(0) + 1, Math.Min(samples, MostKeys))];
        Span<LearningBit> lengths = new LearningBit[32];
        keys[0] = least;
        for (uint index = 1, gap = 0; index < keys.Length; index++)
        {
            uint change = (uint)coder.Number(0, lengths);
            gap += (change >> 1) ^ (0 - (change & 1));
            keys[index] = Math.Min(keys[index - 1] + gap, most);
        }

        return new(keys);
    }

    /// <summary>The widest gap between neighbouring values.</summary>
    public double WidestGap(SampleFormat format) => keys.Zip(keys.Skip(1), (low, high) => format.Value(high) - format.Value(low)).Max();

    public override void ToNumbers(Span<uint> values)
    {
        if (ranks is null)
        {
            ranks = new(keys.Length);
            ranks.Add(keys);
        }

        ranks.ToNumbers(values);
    }

    [MethodImpl(Kernel.Hot)]
    public override void ToKeys(Span<uint> values, ReadOnlySpan<uint> extras)
    {
        uint[] table = keys;
        foreach (ref uint value in values)
        {
            value = table[value];
        }
    }

    protected override void WriteRest(ILaneCoder coder)
    {
        Span<LearningBit> lengths = new LearningBit[32];
        coder.Number(Last);
        for (int index = 1; index < keys.Length; index++)
        {
            coder.Number(Change(index), lengths);
        }
    }

    /// <summary>How a gap differs from the one before, with the sign as the lowest bit.</summary>
    private uint Change(int index)
    {
        int change = (int)(keys[index] - keys[index - 1] - (index > 1 ? keys[index - 1] - keys[index - 2] : 0));
        return (uint)((change << 1) ^ (change >> 31));
    }
}
