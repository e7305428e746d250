namespace WaveletCodec.Tests.Reference;

/// <summary>Section 13: the lane decoder of one chunk.</summary>
internal sealed class LaneDecoder
{
    public const int Slots = 32768;

    private readonly byte[] chunk;
    private readonly long[] states;
    private int position, lane;

    public LaneDecoder(byte[] chunk)
    {
        this.chunk = chunk;
        states = [.. Enumerable.Range(0, 1 << (int)Math.Min(Next(1), 5)).Select(_ => Next(4))];
    }

    public int Slot => (int)(states[lane] % Slots);

    public void Take(int start, int size)
    {
        long state = size * (states[lane] >> 15) + Slot - start;
        states[lane] = state < 1 << 16 ? (state << 16) + Next(2) : state;
        lane = (lane + 1) % states.Length;
    }

    public bool Bit(int p)
    {
        bool bit = Slot >= p;
        Take(bit ? p : 0, bit ? Slots - p : p);
        return bit;
    }

    public long Bits(int n)
    {
        if (n is 0 or > 15)
        {
            return n == 0 ? 0 : Bits(15) + (Bits(n - 15) << 15);
        }

        int value = Slot >> (15 - n);
        Take(value << (15 - n), 1 << (15 - n));
        return value;
    }

    public long Number(LearningBit[]? lengths = null)
    {
        int n = 0;
        while (n < 32 && (lengths is null ? Bits(1) == 1 : Learn(ref lengths[n])))
        {
            n++;
        }

        return (1L << n) - 1 + Bits(n);
    }

    public bool Learn(ref LearningBit learning)
    {
        bool bit = Bit(Math.Clamp((learning.Lean + (1 << 21)) >> 7, 1, 32767));
        int seen = Math.Min(learning.Seen + 1, 128);
        learning = new(learning.Lean + (((bit ? -(1 << 21) : 1 << 21) - learning.Lean) >> int.Log2(seen + 1)), seen);
        return bit;
    }

    private long Next(int bytes)
    {
        long value = 0;
        for (int i = 0; i < bytes; i++)
        {
            value += (position < chunk.Length ? chunk[position++] : 0L) << (8 * i);
        }

        return value;
    }

    internal readonly record struct LearningBit(int Lean, int Seen);
}
