namespace WaveletCodec.Entropy;

/// <summary>Mirrors <see cref="RangeEncoder"/>. Any bytes decode to something, and nothing is read past their end.</summary>
internal unsafe struct RangeDecoder(CodeSource* source) : IRangeCoder
{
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
            (offset, range) = ((offset << 32) | source->NextWord(), range << 32);
        }
    }
}
