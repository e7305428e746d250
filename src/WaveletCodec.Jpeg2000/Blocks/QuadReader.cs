namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>
/// The first half of a high-throughput cleanup pass (T.814, 7.3.3 to 7.3.6): from the MEL and VLC streams, a list of the quads that are not
/// all zero. Each entry has a codeword's meaning in its low 16 bits, then the offset of the exponents' bound, and from bit 32 the quad's place.
/// </summary>
internal sealed unsafe class QuadReader
{
    public const int MostQuads = BlockSamples.MostSamples / 4, LongestSuffix = 4079;

    // A quad takes at most one event, and a pair in the first row one more. A row's are decoded ahead, and a run is at most 32.
    private const int MostEvents = (3 * MostQuads) + 64, RowLength = (BlockSamples.LongestSide / 2) + 8;
    private const int HasOffset = 8, BothInFirstRow = 4;

    private readonly uint* codes, offsets;
    private readonly byte* bits, events, rows;

    public QuadReader(Arena arena)
    {
        Quads = arena.Allocate<ulong>(MostQuads + 1);
        bits = arena.Allocate<byte>(LongestSuffix + BitStreams.Padding);
        events = arena.Allocate<byte>(MostEvents);
        rows = arena.Allocate<byte>(2 * RowLength);
        codes = arena.Copy<uint>(Tables.Codes);
        offsets = arena.Copy<uint>(Tables.Offsets);
    }

    public ulong* Quads { get; }

    /// <summary>Returns the count of quads, or -1 if the bytes run out.</summary>
    /// <param name="suffix">The end of the cleanup segment, with its last twelve bits set to ones.</param>
    /// <param name="block">Gives the size.</param>
    public int Read(ReadOnlySpan<byte> suffix, BlockSamples block)
    {
        int last = suffix[^2], across = (block.Width + 1) / 2, down = (block.Height + 1) / 2;
        int length = BitStreams.Backward(suffix[..^2], new(bits, LongestSuffix + BitStreams.Padding), last, (last & 0x70) == 0x70 ? 3 : 4);
        var runs = new RunReader(suffix, new(events, MostEvents));
        new Span<byte>(events, Math.Min(MostEvents, (across * (down + 2)) + 64)).Clear();
        new Span<byte>(rows, across + 8).Clear();
        new Span<byte>(rows + RowLength, across + 8).Clear();
        var cursor = new Cursor { Event = events, Quad = Quads };
        for (int y = 0; y < down; y++)
        {
            runs.ReadUpTo((int)(cursor.Event - events) + (3 * across / 2) + 2);
            byte* above = rows + (y % 2 * RowLength), current = rows + ((~y & 1) * RowLength) + 1;
            ReadRow(ref cursor, above, current, across, (ulong)(2 * y * block.Stride) << 32, codes + (y == 0 ? 0 : 1024));
        }

        return (int)cursor.Position <= length ? (int)(cursor.Quad - Quads) : -1;
    }

    // A pair takes at most 30 bits, so all of a block's stay within the buffer.
    [MethodImpl(Kernel.Hot)]
    private void ReadRow(ref Cursor cursor, byte* above, byte* current, nint across, ulong start, uint* table)
    {
        nuint position = cursor.Position;
        byte* next = cursor.Event;
        ulong* quad = cursor.Quad;
        uint second = 0;
        for (nint x = 0; x < across; x += 2)
        {
            uint contexts = QuadCodes.ContextsFromAbove(Unsafe.ReadUnaligned<uint>(above + x)) | (second >> 16);
            if ((contexts | Unsafe.ReadUnaligned<ushort>(next)) == 0 && x + 1 < across)
            {
                Unsafe.WriteUnaligned(current + x, (ushort)0);
                next += 2;
                continue;
            }

            ulong word = BitStreams.Peek(bits, position);
            uint first = ReadCode(table, contexts & 7, word, ref next);
            word >>= (int)first & 7;
            second = x + 1 < across ? ReadCode(table, (contexts >> 8) | (first >> 16), word, ref next) : 0;
            word >>= (int)second & 7;
            Unsafe.WriteUnaligned(current + x, (ushort)(((first >> 4) & 15) | ((second << 4) & 0xF00)));

            uint mode = ((first & HasOffset) >> 3) | ((second & HasOffset) >> 2);
            if (start == 0 && mode == 3)
            {
                mode = BothInFirstRow + (*next++ & 1u);
            }

            byte* layout = (byte*)(offsets + (mode << 6) + (word & 63));
            uint suffixes = (uint)(word & ((1UL << layout[2]) - 1)) >> layout[0];
            position += (first & 7) + (second & 7) + layout[2];
            ulong place = start + ((ulong)x << 33);
            *quad = place | (ushort)first | (((layout[3] & 15u) + (suffixes & ((1u << layout[1]) - 1))) << 16);
            quad += ((first & 0xF0) + 0xF0) >> 8;
            *quad = (place + (2UL << 32)) | (ushort)second | ((((uint)layout[3] >> 4) + (suffixes >> layout[1])) << 16);
            quad += ((second & 0xF0) + 0xF0) >> 8;
        }

        cursor.Position = position;
        cursor.Event = next;
        cursor.Quad = quad;
    }

    // Where the context is zero, an event says whether there is a codeword at all.
    [MethodImpl(Kernel.Inline)]
    private static uint ReadCode(uint* table, uint context, ulong word, ref byte* next)
    {
        int isQuiet = ((int)context - 1) >> 31;
        uint code = table[(context << 7) | ((uint)word & 127)] & (uint)(~isQuiet | (int)(sbyte)*next);
        next -= isQuiet;
        return code;
    }

    private struct Cursor
    {
        public nuint Position;
        public byte* Event;
        public ulong* Quad;
    }

    /// <summary>The MEL decoder (7.3.3). It marks each event that is a one, in a list of zeros.</summary>
    private ref struct RunReader(ReadOnlySpan<byte> bytes, Span<byte> events)
    {
        private readonly Span<byte> events = events;
        private RawDecoder source = new(bytes);
        private int state, count;

        [MethodImpl(Kernel.Hot)]
        public void ReadUpTo(int end)
        {
            while (count < end)
            {
                int exponent = QuadCodes.RunExponent(state);
                if (source.Read() != 0)
                {
                    (count, state) = (count + (1 << exponent), Math.Min(12, state + 1));
                    continue;
                }

                while (--exponent >= 0)
                {
                    count += (int)source.Read() << exponent;
                }

                (events[count++], state) = (0xFF, Math.Max(0, state - 1));
            }
        }
    }

    private static class Tables
    {
        /// <summary>By row, context and seven bits: the length, u_off, rho, e_1 and e_k, and from bit 16 the next quad's context.</summary>
        public static readonly uint[] Codes = [.. MakeCodes(isFirstRow: true), .. MakeCodes(isFirstRow: false)];

        /// <summary>By which quads have an offset, and six bits: the lengths of the prefixes, the first suffix and all, then both prefixes' values.</summary>
        public static readonly uint[] Offsets = MakeOffsets();

        private static uint[] MakeCodes(bool isFirstRow)
        {
            uint[] table = new uint[1024];
            foreach (QuadCode code in QuadCodes.Of(isFirstRow))
            {
                int entry = code.Length | (code.HasOffset ? HasOffset : 0) | (code.Significant << 4) | (code.Ones << 8) | (code.Known << 12);
                for (int word = code.Bits; word < 128; word += 1 << code.Length)
                {
                    table[(code.Context << 7) | word] = (uint)entry | (QuadCodes.ContextAfter((uint)code.Significant, isFirstRow) << 16);
                }
            }

            return table;
        }

        private static uint[] MakeOffsets()
        {
            uint[] table = new uint[6 * 64];
            for (int index = 0; index < table.Length; index++)
            {
                int mode = index >> 6, word = index & 63, raised = mode > BothInFirstRow ? 2 : 0;
                var first = mode is 0 or 2 ? default : Prefix(word);
                var second = mode < 2 ? default : mode == BothInFirstRow && first.Value > 2 ? (Value: 1 + ((word >> 3) & 1), Length: 1, Suffix: 0) : Prefix(word >> first.Length);
                int prefixes = first.Length + second.Length, values = (first.Value + raised) | ((second.Value + raised) << 4);
                table[index] = (uint)(prefixes | (first.Suffix << 8) | ((prefixes + first.Suffix + second.Suffix) << 16) | (values << 24));
            }

            return table;
        }

        // Table 3. Offsets past 32 have an extension, but no magnitude of 30 bits needs one.
        private static (int Value, int Length, int Suffix) Prefix(int word) => (word & 1) != 0 ? (1, 1, 0) : (word & 2) != 0 ? (2, 2, 0) : (word & 4) != 0 ? (3, 3, 1) : (5, 3, 5);
    }
}
