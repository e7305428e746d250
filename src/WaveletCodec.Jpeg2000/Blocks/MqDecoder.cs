namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>Codes binary decisions. An encoder writes the bit that it is given, and a decoder ignores it. Both return the bit in the file.</summary>
internal unsafe interface IDecisions
{
    static abstract bool IsEncoder { get; }

    /// <summary>Whether bits are stored as they are, without contexts.</summary>
    static abstract bool IsRaw { get; }

    uint Code(Contexts* contexts, nuint context, uint bit);

    /// <summary>The same, where the likely symbol is nearly certain.</summary>
    uint CodeLopsided(Contexts* contexts, nuint context, uint bit);
}

/// <summary>
/// The arithmetic decoder of T.800 C.3. It has no branch that depends on the symbol, since a processor cannot guess those,
/// and it takes its input 32 bits at a time, with the stuffing already removed.
/// </summary>
internal unsafe struct MqDecoder : IDecisions
{
    private const long Half = 0x8000L << Contexts.ProbabilityShift, Probability = 0xFFFFL << Contexts.ProbabilityShift;

    // The interval's size and the code's place in it. Below their 16 bits, the code has this many more.
    private long size, code;
    private int spare;
    private Word* next;

    /// <param name="bytes">A codeword segment.</param>
    /// <param name="words">Room for <see cref="WordsFor"/> its length.</param>
    public MqDecoder(ReadOnlySpan<byte> bytes, Word* words)
    {
        Unstuff(bytes, new Span<Word>(words, WordsFor(bytes.Length)));
        (size, code, spare) = (Half, (long)words->Bits << 30, 17);
        next = words + words->Step;
    }

    public static bool IsEncoder => false;

    public static bool IsRaw => false;

    public static int WordsFor(int bytes) => (bytes / 4) + 3;

    [MethodImpl(Kernel.Inline)]
    public uint Code(Contexts* contexts, nuint context, uint bit)
    {
        long state = (long)contexts->States[context], lower = state & Probability, upper = size - lower, above = code - lower;
        long isLower = above >> 63;
        ulong isUnlikely = (ulong)(above ^ (upper - lower)) >> 63, isShifted = (ulong)(above | (upper - Half)) >> 63;
        contexts->States[context] = contexts->Transitions[(ushort)state + isShifted + isUnlikely];
        size = upper ^ ((upper ^ lower) & isLower);
        int shift = BitOperations.LeadingZeroCount((ulong)size) - 1;
        size <<= shift;
        code = (above + (lower & isLower)) << shift;
        if ((spare -= shift) < 0)
        {
            code += (long)next->Bits << (15 - spare);
            next += next->Step;
            spare += 32;
        }

        return ((uint)state ^ (uint)isUnlikely) & 1;
    }

    [MethodImpl(Kernel.Inline)]
    public uint CodeLopsided(Contexts* contexts, nuint context, uint bit)
    {
        long state = (long)contexts->States[context], lower = state & Probability;
        if (((code - lower) | (size - lower - Half)) < 0)
        {
            return Code(contexts, context, bit);
        }

        size -= lower;
        code -= lower;
        return (uint)state & 1;
    }

    // A byte after 0xFF has seven bits and a carry. From a marker or the segment's end on, all bits are ones (C.3.4).
    [MethodImpl(Kernel.Hot)]
    private static void Unstuff(ReadOnlySpan<byte> bytes, Span<Word> words)
    {
        ulong pending = 0;
        int count = 0, bits = 0, last = 0;
        foreach (byte value in bytes)
        {
            if (last == 0xFF)
            {
                if (value > 0x8F)
                {
                    break;
                }

                (pending, bits) = ((pending << 7) + value, bits + 7);
                if (pending >> bits != 0)
                {
                    pending -= 1UL << bits;
                    for (int index = count - 1; index >= 0 && ++words[index].Bits == 0; index--)
                    {
                    }
                }
            }
            else
            {
                (pending, bits) = ((pending << 8) + value, bits + 8);
            }

            last = value;
            if (bits >= 32)
            {
                bits -= 32;
                words[count++] = new() { Bits = (uint)(pending >> bits), Step = 1 };
                pending &= (1UL << bits) - 1;
            }
        }

        words[count] = new() { Bits = (uint)(pending << (32 - bits)) | (uint.MaxValue >> bits), Step = 1 };
        words[count + 1] = new() { Bits = uint.MaxValue };
    }

    /// <summary>Bits of the code, and how far the next ones are. The last word leads to itself, so no code can read past it.</summary>
    internal struct Word
    {
        public uint Bits, Step;
    }
}

/// <summary>Reads the passes that bypass the arithmetic coder (T.800, D.6). Past the end all bits are ones.</summary>
internal unsafe ref struct RawDecoder(ReadOnlySpan<byte> bytes) : IDecisions
{
    private readonly ReadOnlySpan<byte> bytes = bytes;
    private int position, left;
    private uint current;

    public static bool IsEncoder => false;

    public static bool IsRaw => true;

    /// <summary>The next bit, highest first, where a byte after 0xFF has only seven.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Read()
    {
        if (left == 0)
        {
            left = current == 0xFF ? 7 : 8;
            current = position < bytes.Length ? bytes[position++] : 0xFFu;
        }

        return (current >> --left) & 1;
    }

    [MethodImpl(Kernel.Inline)]
    public uint Code(Contexts* contexts, nuint context, uint bit) => Read();

    public uint CodeLopsided(Contexts* contexts, nuint context, uint bit) => Read();
}
