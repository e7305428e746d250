using System.Runtime.Intrinsics;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>Encodes a Part 15 code-block as one cleanup pass over all its bit-planes (T.814, annex F). Magnitudes may have 27 bits.</summary>
internal sealed unsafe class HighThroughputEncoder(Arena arena, BlockSamples samples)
{
    private const int RowLength = (BlockSamples.LongestSide / 2) + 8, MostMagnitudeBytes = (BlockSamples.MostSamples * 28 / 8) + BitStreams.Padding;

    /// <summary>By row, context, rho, and the samples that reach a raised bound: the codeword from bit 8, its length from bit 4, and e_k.</summary>
    public static readonly ushort[] Codes = [.. MakeCodes(isFirstRow: true), .. MakeCodes(isFirstRow: false)];

    // By offset (table 3): a byte each for the prefix, its length, the suffix and its length.
    private static readonly uint[] Offsets =
        [0, 0x0101, 0x0202, 0x01000304, 0x01010304, .. Enumerable.Range(0, 28).Select(suffix => 0x05000300u | (uint)(suffix << 16))];

    private readonly ushort* codes = arena.Copy<ushort>(Codes);
    private readonly uint* offsets = arena.Copy<uint>(Offsets);
    private readonly byte* rows = arena.Allocate<byte>(2 * RowLength), events = arena.Allocate<byte>(2 * QuadReader.MostQuads);
    private readonly ulong* quads = arena.Allocate<ulong>(QuadReader.MostQuads + 2);
    private readonly byte[] codeBits = new byte[QuadReader.LongestSuffix], magnitudeBits = new byte[MostMagnitudeBytes];
    private readonly CleanupSegment segment = new();

    public ReadOnlySpan<byte> Encode()
    {
        int across = (samples.Width + 1) / 2;
        new Span<byte>(rows, across + 8).Clear();
        new Span<byte>(rows + RowLength, across + 8).Clear();
        var cursor = new Cursor { Bits = new(codeBits), Event = events, Quad = quads };

        // These four bits will hold part of the suffix's length.
        cursor.Bits.Add(15, 4);
        for (int y = 0; 2 * y < samples.Height; y++)
        {
            WriteRow(ref cursor, rows + (y % 2 * RowLength), rows + ((~y & 1) * RowLength) + 1, across, 2 * y * samples.Stride);
        }

        return segment.Join(magnitudeBits, WriteMagnitudes(cursor.Quad), new(events, (int)(cursor.Event - events)), codeBits, cursor.Bits.Finish(0));
    }

    // Of the codewords that fit, the best is the shortest once the magnitude bits that it saves are counted.
    private static ushort[] MakeCodes(bool isFirstRow)
    {
        ushort[] table = new ushort[8 << 8];
        int Cost(int entry) => entry == 0 ? int.MaxValue : ((entry >> 4) & 7) - BitOperations.PopCount((uint)entry & 15);
        foreach (QuadCode code in QuadCodes.Of(isFirstRow))
        {
            for (int highest = code.HasOffset ? 1 : 0; highest < (code.HasOffset ? 16 : 1); highest++)
            {
                int index = (code.Context << 8) | (code.Significant << 4) | highest, entry = (code.Bits << 8) | (code.Length << 4) | code.Known;
                table[index] = (highest & code.Known) == code.Ones && Cost(entry) < Cost(table[index]) ? (ushort)entry : table[index];
            }
        }

        return table;
    }

    // A quad's bound from bit 24, its offset from bit 16, rho from bit 4, and the samples that reach a raised bound.
    [MethodImpl(Kernel.Inline)]
    private static uint Describe(int* top, nint stride)
    {
        Vector128<int> mask = Vector128.Create(BlockSamples.Magnitude);
        Vector128<int> magnitudes = Vector128.Shuffle(Vector128.Create(Unsafe.ReadUnaligned<long>(top), Unsafe.ReadUnaligned<long>(top + stride)).AsInt32(), Vector128.Create(0, 2, 1, 3)) & mask;
        uint significant = Vector128.GreaterThan(magnitudes, Vector128<int>.Zero).ExtractMostSignificantBits();
        int predicted = MagnitudeReader.Predict(Exponent(Vector128.Load(top - stride - 1) & mask), significant), offset = Exponent(magnitudes) - predicted;
        offset &= ~(offset >> 31);

        // A magnitude has the exponent e if it is above 2^(e - 2).
        uint highest = Vector128.GreaterThan(magnitudes, Vector128.Create((1 << (predicted + offset)) >> 2)).ExtractMostSignificantBits() & (uint)(-offset >> 31);
        return (uint)(((predicted + offset) << 24) | (offset << 16)) | (significant << 4) | highest;
    }

    // The largest exponent of some magnitudes (7.3.2), and at least 1.
    [MethodImpl(Kernel.Inline)]
    private static int Exponent(Vector128<int> magnitudes) =>
        32 - BitOperations.LeadingZeroCount((uint)((2 * MagnitudeReader.Largest(Vector128.Max(magnitudes, Vector128<int>.One))) - 1));

    [MethodImpl(Kernel.Hot)]
    private void WriteRow(ref Cursor cursor, byte* above, byte* current, nint across, nint start)
    {
        int* top = samples.Origin + start;
        nint stride = samples.Stride;
        ushort* table = codes + (start == 0 ? 0 : 8 << 8);
        uint previous = 0;
        for (nint x = 0; x < across; x += 2, top += 4)
        {
            uint contexts = QuadCodes.ContextsFromAbove(Unsafe.ReadUnaligned<uint>(above + x)) | QuadCodes.ContextAfter(previous, start == 0);
            if (contexts == 0 && (Vector128.Load(top) | Vector128.Load(top + stride)) == Vector128<int>.Zero && x + 1 < across)
            {
                Unsafe.WriteUnaligned(current + x, (ushort)0);
                Unsafe.WriteUnaligned(cursor.Event, (ushort)0);
                cursor.Event += 2;
                continue;
            }

            uint first = Describe(top, stride), second = Describe(top + 2, stride), between = (first >> 4) & 15;
            previous = (second >> 4) & 15;
            Unsafe.WriteUnaligned(current + x, (ushort)(between | (previous << 8)));
            uint firstCode = Record(ref cursor, table, contexts & 7, first, start + (2 * x));
            uint secondCode = x + 1 < across ? Record(ref cursor, table, (contexts >> 8) | QuadCodes.ContextAfter(between, start == 0), second, start + (2 * x) + 2) : 0;

            uint firstOffset = offsets[(byte)(first >> 16)], secondOffset = offsets[(byte)(second >> 16)];
            if (start == 0 && firstOffset != 0 && secondOffset != 0)
            {
                (firstOffset, secondOffset) = PairInFirstRow((byte)(first >> 16), (byte)(second >> 16), cursor.Event++);
            }

            ulong bits = (byte)(firstOffset >> 16) | ((uint)(byte)(secondOffset >> 16) << (int)(firstOffset >> 24));
            bits = (((bits << (byte)(secondOffset >> 8)) | (byte)secondOffset) << (byte)(firstOffset >> 8)) | (byte)firstOffset;
            bits = (((bits << (int)((secondCode >> 4) & 7)) | (secondCode >> 8)) << (int)((firstCode >> 4) & 7)) | (firstCode >> 8);
            uint lengths = firstOffset + secondOffset;
            cursor.Bits.Add(bits, (int)((byte)(lengths >> 8) + (lengths >> 24) + ((firstCode >> 4) & 7) + ((secondCode >> 4) & 7)));
        }
    }

    // Notes an event if the context is zero, lists the quad if it has magnitudes, and returns its codeword.
    [MethodImpl(Kernel.Inline)]
    private static uint Record(ref Cursor cursor, ushort* table, uint context, uint quad, nint place)
    {
        uint code = table[(context << 8) | (byte)quad], hasMagnitudes = ((quad & 0xF0) + 0xF0) >> 8;
        *cursor.Event = (byte)hasMagnitudes;
        cursor.Event += (context - 1) >> 31;
        *cursor.Quad = ((ulong)place << 32) | (quad & ~15u) | (code & 15);
        cursor.Quad += hasMagnitudes;
        return code;
    }

    // An event says whether both offsets are above 2. If only the first is, the second takes a single bit (7.3.6).
    private (uint First, uint Second) PairInFirstRow(int first, int second, byte* nextEvent)
    {
        *nextEvent = first > 2 && second > 2 ? (byte)1 : (byte)0;
        return *nextEvent != 0 ? (offsets[first - 2], offsets[second - 2]) : (offsets[first], first > 2 ? 0x100u | (uint)(second - 1) : offsets[second]);
    }

    [MethodImpl(Kernel.Hot)]
    private int WriteMagnitudes(ulong* end)
    {
        var bits = new BitStreams.Appender(magnitudeBits);
        uint* origin = (uint*)samples.Origin;
        nint stride = samples.Stride;
        for (ulong* quad = quads; quad < end; quad++)
        {
            uint* top = origin + (*quad >> 32);
            AddColumn(ref bits, top[0], top[stride], (int)*quad, (int)*quad >> 24);
            AddColumn(ref bits, top[1], top[stride + 1], (int)*quad >> 2, (int)*quad >> 24);
        }

        return bits.Finish(ulong.MaxValue);
    }

    // Rotating a sample puts its sign below its magnitude.
    [MethodImpl(Kernel.Inline)]
    private static void AddColumn(ref BitStreams.Appender bits, uint upper, uint lower, int sets, int bound)
    {
        int first = (bound - (sets & 1)) & (sets << 27 >> 31), second = (bound - ((sets >> 1) & 1)) & (sets << 26 >> 31);
        ulong pair = (BitOperations.RotateLeft(upper, 1) - 2) & ((1u << first) - 1);
        bits.Add(pair | ((ulong)((BitOperations.RotateLeft(lower, 1) - 2) & ((1u << second) - 1)) << first), first + second);
    }

    private ref struct Cursor
    {
        public BitStreams.Appender Bits;
        public byte* Event;
        public ulong* Quad;
    }
}
