using static WaveletCodec.Tests.Reference.Hashes;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 17, "Decisions".</summary>
internal sealed class Decider(RangeDecoder decoder, int size, int tableBits)
{
    private readonly short[] weights = new short[size < 2 ? (1 << tableBits) + 4096 : 0];
    private readonly (int Lean, int Count, uint Check)[] counters = new (int, int, uint)[size < 2 ? 0 : 1 << tableBits];
    private readonly float[,] u = new float[1168, 16], w = new float[1168, 16];
    private uint[] h = [];
    private float rate = 0.005f;
    private int pace;

    public void Ask(int q, long[] contexts, bool isSlow = false) =>
        (h, pace) = ([.. contexts.Take(size switch { 0 => 3, 1 => 5, _ => 16 }).Select((context, i) => ((uint)context + (uint)(16 * q + i + 1) * 0x3C6EF372) * G)], isSlow ? 3 : 6);

    public bool Decide(int node, int a, int b)
    {
        int[] places = [.. h.Select(hash => (int)(hash >> (32 - tableBits)) + node)];
        return size < 2 ? Add(places) : Mix([.. places.Select(place => place % (1 << tableBits))], a, b);
    }

    public int Magnitude(int side, int a, int b, int limit)
    {
        int low = 0, high = Length(limit) - 1, m = 1;
        while (low < high)
        {
            int n = low == 1 && high >= 4 ? 4 : low == 4 && high >= 6 ? 6 : low + 1;
            (low, high) = Decide(2 * n + side, a + 1 + Math.Min(n, 7), b) ? (n, high) : (low, n - 1);
        }

        for (int place = low - 1; place >= 0; place--)
        {
            int node = ((2 * low + side) * 144 + 64 + m) % 4096;
            m *= 2;
            m += Is((m + 1) << place <= limit && Decide(node, a + 9 + Math.Min(low - 1 - place, 2), b + 1));
        }

        return m;
    }

    private (bool Bit, int Error) Read(int odds)
    {
        int p = (int)(Arithmetic.Logistic(Math.Clamp(odds, -1152, 1152) / 64f) * (1 << 20));
        bool v = decoder.Bit(p);
        return (v, (Is(v) - 1) * (1 << 20) + p);
    }

    private bool Add(int[] places)
    {
        var (v, error) = Read(places.Sum(place => weights[place]) >> 4);
        Array.ForEach(places, place => weights[place] += (short)((error * pace + 8192) >> 14));
        return v;
    }

    private bool Mix(int[] places, int a, int b)
    {
        (int Lean, int Count, uint Check)[] copies = [.. places.Zip(h, (place, hash) => counters[place].Check == (hash >> 2) % 256 ? counters[place] : (0, 0, (hash >> 2) % 256))];
        float[] odds = [.. copies.Select(copy => (float)(BitConverter.SingleToInt32Bits(32768 + copy.Lean) - BitConverter.SingleToInt32Bits(32768 - copy.Lean)) / (1 << 23))];
        float[] speed = [.. copies.Select(copy => 1 / (copy.Count + 1.5f))], early = [.. odds.Select((odd, i) => odd * speed[i] * 3)];
        var (v, error) = Read((int)(Total(i => Term(i) + Term(i + 8)) * 64));
        float e = error * (rate / (1 << 20));
        rate += (0.0015f - rate) / 65536;
        for (int i = 0; i < 16; i++)
        {
            foreach (int set in new[] { a, b })
            {
                u[set, i] += odds[i] * e;
                w[set, i] += early[i] * e;
            }

            var (lean, count, check) = copies[i];
            counters[places[i]] = (lean + (int)(((v ? 32767 : -32767) - lean) * speed[i]), Math.Min(count + 1, 100), check);
        }

        return v;

        float Term(int i) => (u[a, i] + u[b, i] + 0.1f) * odds[i] + (w[a, i] + w[b, i]) * early[i];
    }
}
