using System.Numerics;

namespace WaveletCodec.Entropy;

/// <summary>Mirrors <see cref="RangeEncoder"/>. Any bytes decode to something, and nothing is read past their end.</summary>
internal unsafe struct RangeDecoder(CodeSource* source) : IRangeCoder
{
    /// <summary>How many inner edges a table has, and how many symbols <see cref="NearSymbol"/> chooses among.</summary>
    public const int Edges = 16, NearSymbols = 5;

    private ulong offset = ((ulong)source->NextWord() << 32) | source->NextWord();
    private ulong range = ulong.MaxValue;

    public static bool IsEncoder => false;

    public readonly bool IsExhausted => source->IsExhausted;

    /// <remarks>The compiler picks the new range by a conditional move only outside loops. Inside one it branches, and mispredicts.</remarks>
    [MethodImpl(Kernel.Inline)]
    public int Bit(int chanceOfZero, int bit)
    {
        ulong bound = (range >> IRangeCoder.Precision) * (uint)chanceOfZero;
        bit = Unsafe.BitCast<bool, byte>(offset >= bound);
        ulong rest = range - bound, size = offset >= bound ? rest : bound;
        Narrow(bound & (ulong)-(long)bit, size);
        return bit;
    }

    /// <summary>A shortcut to <see cref="Bit"/> where zeros are expected: reads the bit if it is zero, and says whether it is.</summary>
    [MethodImpl(Kernel.Inline)]
    public bool TryZero(int chanceOfZero)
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

    /// <summary>One of 17 symbols. Each edge between them counts as its integer part; 0 lies before the first in memory, and the total after the last.</summary>
    [MethodImpl(Kernel.Inline)]
    public int Symbol<T>(float* edges)
        where T : struct, IFloats<T>
    {
        ulong part = range >> IRangeCoder.Precision;
        T limit = (float)((long)(offset / part) + 1);
        int symbol = 0;
        for (int edge = 0; edge < Edges; edge += T.Count)
        {
            symbol += BitOperations.PopCount(T.LessBits(T.Load(edges + edge), limit));
        }

        int start = float.ConvertToIntegerNative<int>(edges[symbol - 1]);
        Narrow(part * (uint)start, part * (uint)(float.ConvertToIntegerNative<int>(edges[symbol]) - start));
        return symbol;
    }

    /// <summary>
    /// A shortcut to <see cref="Symbol"/> for five neighbouring symbols, given their six edges as integers,
    /// <paramref name="stride"/> apart. For any other symbol it reads nothing, and returns -1.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public int NearSymbol(int* edges, nint stride)
    {
        // Where the middle symbol is nearly certain, a predicted branch is quickest.
        const int Middle = NearSymbols / 2;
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
            (offset, range) = ((offset << 32) | source->NextWord(), range << 32);
        }
    }
}
