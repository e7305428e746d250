using System.Runtime.Intrinsics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Quads;

/// <summary>Reads a row of quads in four batches: patterns, signs, the tokens of the tails, and their raw bits.</summary>
internal sealed unsafe class QuadReader(Arena arena, int places, QuadTables tables, QuadRow row)
{
    // For each busy quad and then for each tail: where its table starts, and its symbol.
    private readonly int* signTables = arena.Allocate<int>((long)places * QuadBlock.Quads), signs = arena.Allocate<int>((long)places * QuadBlock.Quads);
    private readonly int* tailTables = arena.Allocate<int>(4L * places * QuadBlock.Quads), tokens = arena.Allocate<int>(4L * places * QuadBlock.Quads);

    /// <summary>Fills the lines with magnitudes, and returns whether they are sure to fit 16 bits.</summary>
    public bool Read<T>(LaneDecoder decoder, float* lines, nint stride, int count)
        where T : struct, IFloats<T>
    {
        decoder.ReadInVectors(new SlotTables.Finder(tables.Patterns, row.PatternTable, row.Symbols), count);
        Expand<T>(row.Symbols, lines, stride, count);
        int busy = row.ListBusy(count);
        if (busy == 0)
        {
            return true;
        }

        int tails = ChooseSignTables(busy);
        decoder.ReadInVectors(new SignTables.Finder(tables.Signs, signTables, signs), busy);
        AddSigns(busy);
        if (tails == 0)
        {
            return true;
        }

        ChooseTailTables(tails);
        decoder.ReadInVectors(new SlotTables.Finder(tables.Tails, tailTables, tokens), tails);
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

    // Also lists the tails, without a branch, and returns how many.
    [MethodImpl(Kernel.Hot)]
    private int ChooseSignTables(nint count)
    {
        PatternFacts* facts = tables.Facts;
        int* offsets = row.SignTable, symbols = row.Symbols, busy = row.Busy, tails = row.Tails, chosen = signTables;
        for (nint index = 0; index < count; index++)
        {
            uint quad = (uint)busy[index];
            PatternFacts* pattern = facts + (uint)symbols[quad];
            (Vector128.Load(pattern->Tails) + (Vector128.Create(busy[index]) << 4)).Store(tails);
            tails += (uint)pattern->TailCount;
            chosen[index] = offsets[quad] + pattern->SignOffset;
        }

        return (int)(tails - row.Tails);
    }

    [MethodImpl(Kernel.Hot)]
    private void AddSigns(nint count)
    {
        int* symbols = row.Symbols, busy = row.Busy, found = signs;
        for (nint index = 0; index < count; index++)
        {
            symbols[(uint)busy[index]] |= found[index] << 8;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ChooseTailTables(nint count)
    {
        float* expected = row.Expected;
        int* tails = row.Tails, chosen = tailTables;
        for (nint index = 0; index < count; index++)
        {
            chosen[index] = (int)QuadRow.TailContext(expected, tails[index]).Table * SlotTables.Size;
        }
    }
}
