using System.Runtime.Intrinsics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Quads;

/// <summary>Reads a row of quads in four batches: patterns, signs, the tokens of the tails, and their raw bits.</summary>
internal sealed unsafe class QuadReader(Arena arena, int places, QuadTables tables, QuadRow row)
{
    private readonly byte* tokens = arena.Allocate<byte>(4L * places * QuadBlock.Quads);

    /// <summary>Fills the lines with magnitudes, and returns whether they are sure to fit 16 bits.</summary>
    public bool Read<T>(LaneDecoder decoder, float* lines, nint stride, int count)
        where T : struct, IFloats<T>
    {
        int busy = (int)(decoder.Read(new Patterns(tables.Patterns, row.PatternTable, row.Symbols, row.Busy), count).Busy - row.Busy);
        Expand<T>(row.Symbols, lines, stride, count);
        if (busy == 0)
        {
            return true;
        }

        int tails = (int)(decoder.Read(new Signs(tables.Signs, tables.Facts, row.SignTable, row.Symbols, row.Busy, row.Tails), busy).Tails - row.Tails);
        if (tails == 0)
        {
            return true;
        }

        decoder.Read(new Tokens(tables.Tails, row.Expected, row.Tails, tokens), tails);
        return AddTails(decoder, lines, stride, tails);
    }

    [MethodImpl(Kernel.Hot)]
    private static void Expand<T>(int* symbols, float* lines, nint stride, nint count)
        where T : struct, IFloats<T>
    {
        for (nint index = 0; index < count; index += T.Count, lines += T.Count)
        {
            T.LoadField(symbols + index, 0, 3).Store(lines);
            T.LoadField(symbols + index, 2, 3).Store(lines + stride);
            T.LoadField(symbols + index, 4, 3).Store(lines + (2 * stride));
            T.LoadField(symbols + index, 6, 3).Store(lines + (3 * stride));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private bool AddTails(LaneDecoder decoder, float* lines, nint stride, nint count)
    {
        int* tails = row.Tails;
        float* expected = row.Expected;
        long all = 0;
        for (nint index = 0; index < count; index++)
        {
            nint entry = tails[index];
            int token = tokens[index], shift = QuadRow.TailContext(expected, entry).Shift;
            long magnitude = token + 3;
            if (((token / TailCode.Direct) | shift) != 0)
            {
                var (least, bits) = TailCode.Range(token, shift);
                all |= magnitude = Math.Min(least + decoder.Bits(bits, 0) + 3, Codes.LargestIndex);
            }

            lines[((entry & 3) * stride) + (entry >> 4)] = magnitude;
        }

        return all <= short.MaxValue;
    }

    /// <summary>Also lists the quads that are not zero, without a branch.</summary>
    private struct Patterns(byte* first, int* offsets, int* symbols, int* busy) : ISymbolFinder
    {
        public readonly int* Busy => busy;

        [MethodImpl(Kernel.Inline)]
        public uint Find(nint index, uint slot)
        {
            byte* table = first + (uint)offsets[index];
            nuint pattern = SlotTables.Symbol(table, (nint)slot);
            symbols[index] = (int)pattern;
            *busy = (int)index;
            busy += (pattern + 255) >> 8;
            return SlotTables.Interval(table, pattern);
        }
    }

    /// <summary>Also lists the tails, without a branch.</summary>
    private struct Signs(byte* first, PatternFacts* facts, int* offsets, int* symbols, int* busy, int* tails) : ISymbolFinder
    {
        public readonly int* Tails => tails;

        [MethodImpl(Kernel.Inline)]
        public uint Find(nint index, uint slot)
        {
            uint quad = (uint)busy[index];
            PatternFacts* pattern = facts + (uint)symbols[quad];
            (Vector128.Load(pattern->Tails) + (Vector128.Create(busy[index]) << 4)).Store(tails);
            tails += (uint)pattern->TailCount;
            byte* table = first + (uint)(offsets[quad] + pattern->SignOffset);
            nuint signs = SignTables.Symbol(table, (nint)slot);
            symbols[quad] |= (int)signs << 8;
            return SignTables.Interval(table, signs);
        }
    }

    private readonly struct Tokens(byte* first, float* expected, int* tails, byte* tokens) : ISymbolFinder
    {
        [MethodImpl(Kernel.Inline)]
        public uint Find(nint index, uint slot)
        {
            byte* table = first + (QuadRow.TailContext(expected, tails[index]).Table * SlotTables.Size);
            nuint token = SlotTables.Symbol(table, (nint)slot);
            tokens[index] = (byte)token;
            return SlotTables.Interval(table, token);
        }
    }
}
