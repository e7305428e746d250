namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>The arithmetic encoder of T.800 C.2.</summary>
internal unsafe struct MqEncoder : IDecisions
{
    private const long Half = 0x8000;

    // The lowest bit of the latest byte lies at this bit of the code when the next byte is due.
    private const int CarryBit = 27;

    private long size, code;
    private int untilByte;
    private byte* latest;

    /// <param name="bytes">Takes the code. The byte before it is used too.</param>
    public MqEncoder(byte* bytes)
    {
        (size, untilByte) = (Half, 12);
        latest = bytes - 1;
        *latest = 0;
    }

    public static bool IsEncoder => true;

    public static bool IsRaw => false;

    /// <summary>The interval so far, to find later how many bytes it takes to fall in it.</summary>
    public readonly Mark Here => new((nint)latest, ((long)*latest << (CarryBit - untilByte)) + code, size, CarryBit - untilByte);

    [MethodImpl(Kernel.Inline)]
    public uint Code(Contexts* contexts, nuint context, uint bit)
    {
        long state = (long)contexts->States[context], lower = state >> Contexts.ProbabilityShift, upper = size - lower;
        long isUnlikely = (state ^ bit) & 1, isLower = -isUnlikely ^ ((upper - lower) >> 63);
        contexts->States[context] = contexts->Transitions[(ushort)state + isUnlikely + (isUnlikely | ((upper - Half) >>> 63))];
        size = upper ^ ((upper ^ lower) & isLower);
        int shift = BitOperations.LeadingZeroCount((ulong)size) - 48;
        size <<= shift;
        code = (code + (lower & ~isLower)) << shift;
        for (untilByte -= shift; untilByte <= 0;)
        {
            PutByte();
        }

        return bit;
    }

    [MethodImpl(Kernel.Inline)]
    public uint CodeLopsided(Contexts* contexts, nuint context, uint bit)
    {
        long state = (long)contexts->States[context], lower = state >> Contexts.ProbabilityShift;
        if (((state ^ bit) & 1) != 0 || size - lower < Half)
        {
            return Code(contexts, context, bit);
        }

        size -= lower;
        code += lower;
        return bit;
    }

    /// <summary>Ends the code with as many ones as the interval allows, since a decoder supplies those by itself (C.2.9).</summary>
    public void Finish()
    {
        code = (code | 0xFFFF) < code + size ? code | 0xFFFF : code | 0x7FFF;
        for (int count = 0; count < 8; count++)
        {
            (code, untilByte) = (((code + 1) << untilByte) - 1, 0);
            PutByte();
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void PutByte()
    {
        // No carry can pass 0xFF: it goes into the spare bit of the byte after.
        int top = CarryBit - untilByte;
        if (*latest != 0xFF)
        {
            *latest += (byte)(code >> top);
            code &= (1L << top) - 1;
        }

        int bits = *latest == 0xFF ? 7 : 8;
        *++latest = (byte)(code >> (top - bits));
        code &= (1L << (top - bits)) - 1;
        untilByte += bits;
    }

    /// <summary>An interval, in units such that the lowest bit of the byte at an address is bit <paramref name="Bit"/>.</summary>
    internal readonly record struct Mark(nint Address, long Low, long Size, int Bit)
    {
        /// <summary>The fewest bytes of the finished code that fall in the interval when ones follow them.</summary>
        public int Length(byte* bytes)
        {
            const int Finer = 24;
            byte* last = (byte*)Address;
            long low = Low << Finer;
            for (int bit = Bit + Finer; bit >= 0; bit -= *last++ == 0xFF ? 7 : 8)
            {
                low -= (long)*last << bit;
                if (low < 1L << bit && 1L << bit <= low + (Size << Finer))
                {
                    break;
                }
            }

            return (int)(last - bytes) + (*last == 0xFF ? 0 : 1);
        }
    }
}
