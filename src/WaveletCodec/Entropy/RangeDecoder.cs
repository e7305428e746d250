using System.Buffers.Binary;

namespace WaveletCodec.Entropy;

/// <summary>Mirrors <see cref="RangeEncoder"/>. Any bytes decode to something, and nothing is read past their end.</summary>
internal unsafe struct RangeDecoder : IRangeCoder
{
    /// <summary>How many zero bytes must follow a chunk in memory.</summary>
    public const int Padding = 8;

    private readonly byte* end;
    private readonly bool isCut;
    private byte* next;
    private ulong offset;
    private ulong range = ulong.MaxValue;

    public RangeDecoder(byte* bytes, int length, bool isCut)
    {
        offset = BinaryPrimitives.ReadUInt64BigEndian(new ReadOnlySpan<byte>(bytes, sizeof(ulong)));
        next = bytes + sizeof(ulong);
        end = bytes + length;
        this.isCut = isCut;
    }

    public static bool IsEncoder => false;

    public readonly int Written => 0;

    public readonly bool IsExhausted
    {
        [MethodImpl(Kernel.Inline)]
        get => isCut && next > end;
    }

    [MethodImpl(Kernel.Inline)]
    public int Bit(int chanceOfZero, int bit)
    {
        ulong bound = (range >> IRangeCoder.Precision) * (uint)chanceOfZero;
        bit = Unsafe.BitCast<bool, byte>(offset >= bound);
        ulong isOne = (ulong)-(long)bit;
        Narrow(bound & isOne, bound ^ ((bound ^ (range - bound)) & isOne));
        return bit;
    }

    [MethodImpl(Kernel.Inline)]
    public bool TryZero(int chanceOfZero, int bit)
    {
        ulong bound = (range >> IRangeCoder.Precision) * (uint)chanceOfZero;
        if (offset >= bound)
        {
            return false;
        }

        Narrow(0, bound);
        return true;
    }

    [MethodImpl(Kernel.Inline)]
    public int Bits(int count, int value)
    {
        ulong part = range >> count, read = Math.Min(offset / part, (1ul << count) - 1);
        Narrow(part * read, part);
        return (int)read;
    }

    [MethodImpl(Kernel.Inline)]
    public int Symbol<T>(float* edges, int symbol)
        where T : struct, IFloats<T>
    {
        ulong part = range >> IRangeCoder.Precision;
        symbol = SymbolTables.Find<T>(edges, (long)(offset / part));
        var (start, size) = SymbolTables.Interval(edges, symbol);
        Narrow(part * start, part * size);
        return symbol;
    }

    [MethodImpl(Kernel.Inline)]
    public int NearSymbol(int* edges, nint stride, int symbol)
    {
        // Where the middle symbol is nearly certain, a predicted branch is quickest.
        const int Middle = SymbolTables.NearSymbols / 2;
        ulong part = range >> IRangeCoder.Precision;
        uint middle = (uint)edges[Middle * stride], chance = (uint)edges[(Middle + 1) * stride] - middle;
        if (chance > IRangeCoder.Total / 8 * 7 && offset - (part * middle) < part * chance)
        {
            Narrow(part * middle, part * chance);
            return Middle;
        }

        // Products side by side are ready sooner than one quotient.
        nuint passed = (Passes(part, edges[stride]) + Passes(part, edges[2 * stride])) + (Passes(part, edges[3 * stride]) + Passes(part, edges[4 * stride]));
        int* edge = edges + ((nint)passed * stride);
        ulong start = part * (uint)edge[0], size = part * (uint)(edge[stride] - edge[0]);
        if (offset - start >= size)
        {
            return -1;
        }

        Narrow(start, size);
        return (int)passed;
    }

    [MethodImpl(Kernel.Inline)]
    private readonly nuint Passes(ulong part, int edge) => Unsafe.BitCast<bool, byte>(offset >= part * (uint)edge);

    [MethodImpl(Kernel.Inline)]
    private void Narrow(ulong start, ulong size)
    {
        (offset, range) = (offset - start, size);
        if (range <= uint.MaxValue)
        {
            uint word = next < end ? BinaryPrimitives.ReadUInt32BigEndian(new ReadOnlySpan<byte>(next, sizeof(uint))) : 0;
            next += sizeof(uint);
            (offset, range) = ((offset << 32) | word, range << 32);
        }
    }
}
