namespace WaveletCodec.Entropy;

/// <summary>Narrows a 64-bit interval, and writes 32 bits whenever the range falls below 2^32.</summary>
internal unsafe struct RangeEncoder(CodeBuffer output) : IRangeCoder
{
    private ulong low;
    private ulong range = ulong.MaxValue;

    public static bool IsEncoder => true;

    public readonly bool IsExhausted => false;

    [MethodImpl(Kernel.Inline)]
    public int Bit(int chanceOfZero, int bit)
    {
        // Masks, since a branch on the bit would be mispredicted as often as the bit is a surprise.
        ulong bound = (range >> IRangeCoder.Precision) * (uint)chanceOfZero, isOne = (ulong)-(long)bit;
        Narrow(bound & isOne, bound ^ ((bound ^ (range - bound)) & isOne));
        return bit;
    }

    [MethodImpl(Kernel.Inline)]
    public int Bits(int count, int value)
    {
        ulong part = range >> count;
        Narrow(part * (uint)value, part);
        return value;
    }

    [MethodImpl(Kernel.Inline)]
    public int Symbol<T>(float* edges, int symbol)
        where T : struct, IFloats<T>
    {
        ulong part = range >> IRangeCoder.Precision;
        var (start, size) = SymbolTables.Interval(edges, symbol);
        Narrow(part * start, part * size);
        return symbol;
    }

    [MethodImpl(Kernel.Inline)]
    public int NearSymbol(int* edges, nint stride, int symbol)
    {
        if ((uint)symbol < SymbolTables.NearSymbols)
        {
            ulong part = range >> IRangeCoder.Precision;
            uint start = (uint)edges[symbol * stride];
            Narrow(part * start, part * ((uint)edges[(symbol + 1) * stride] - start));
        }

        return symbol;
    }

    /// <summary>Ends with the shortest number in the interval. A decoder supplies the zero bytes that follow.</summary>
    public void Finish()
    {
        ulong dropped = ulong.MaxValue;
        while (((0 - low) & dropped) >= range)
        {
            dropped >>= 8;
        }

        ulong rounded = low + ((0 - low) & dropped);
        if (rounded < low)
        {
            output.Carry();
        }

        output.Append((uint)(rounded >> 32));
        output.TrimZeros();
    }

    [MethodImpl(Kernel.Inline)]
    private void Narrow(ulong start, ulong size)
    {
        (low, range) = (low + start, size);
        if (low < start)
        {
            output.Carry();
        }

        if (range <= uint.MaxValue)
        {
            output.Append((uint)(low >> 32));
            (low, range) = (low << 32, range << 32);
        }
    }
}
