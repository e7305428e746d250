namespace WaveletCodec.Tests.Reference;

/// <summary>Section 4: the range decoder of one chunk.</summary>
internal sealed class RangeDecoder
{
    public const int Certain = 1 << 20;

    private readonly byte[] chunk;
    private int position;
    private ulong offset;
    private ulong width = ulong.MaxValue;

    public RangeDecoder(byte[] chunk)
    {
        this.chunk = chunk;
        Load(8);
    }

    public static float Edge(float share, int i) => share * 1048508 + 4 * (i + 1);

    public bool Bit(int p)
    {
        ulong bound = (width >> 20) * (ulong)p;
        if (offset < bound)
        {
            Narrow(0, bound);
            return false;
        }

        Narrow(bound, width - bound);
        return true;
    }

    public int Bits(int n)
    {
        if (n == 0)
        {
            return 0;
        }

        ulong part = width >> n, value = Math.Min(offset / part, (1UL << n) - 1);
        Narrow(part * value, part);
        return (int)value;
    }

    public int Symbol(float[] edges)
    {
        ulong part = width >> 20;
        int s = edges.Count(edge => (ulong)edge <= offset / part);
        ulong low = s == 0 ? 0 : (ulong)edges[s - 1], high = s == 16 ? Certain : (ulong)edges[s];
        Narrow(part * low, part * (high - low));
        return s;
    }

    public bool Adaptive(ref int p, int k)
    {
        bool bit = Bit(p);
        p += ((bit ? 128 : Certain - 128) - p) >> k;
        return bit;
    }

    public int Golomb(int k)
    {
        int n = k;
        while (n < 24 && Bits(1) == 1)
        {
            n++;
        }

        return (1 << n) + Bits(n) - (1 << k);
    }

    private void Narrow(ulong start, ulong size)
    {
        offset -= start;
        width = size;
        if (width < 1UL << 32)
        {
            Load(4);
            width <<= 32;
        }
    }

    private void Load(int bytes)
    {
        for (int i = 0; i < bytes; i++)
        {
            offset = offset << 8 | (position < chunk.Length ? chunk[position++] : 0UL);
        }
    }
}
