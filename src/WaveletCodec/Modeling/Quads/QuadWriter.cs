using System.Runtime.Intrinsics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Quads;

/// <summary>Writes what <see cref="QuadReader"/> reads.</summary>
internal sealed unsafe class QuadWriter(Arena arena, int places, QuadTables tables, QuadRow row)
{
    private readonly int* rawTails = arena.Allocate<int>(4L * places * QuadBlock.Quads);

    /// <summary>How many tails the latest row had.</summary>
    public int TailCount { get; private set; }

    /// <summary>Writes a row whose lines hold magnitudes, and returns whether they are sure to fit 16 bits.</summary>
    public bool Write(LaneEncoder encoder, float* lines, nint stride, int count)
    {
        WritePatterns(encoder.Append(count), count);
        int busy = row.ListBusy(count);
        TailCount = busy == 0 ? 0 : WriteSigns(encoder.Append(busy), busy);
        int raw = TailCount == 0 ? 0 : WriteTokens(encoder.Append(TailCount), lines, stride, TailCount), all = 0;
        foreach (int entry in new Span<int>(rawTails, raw))
        {
            int tail = Tail(lines, stride, entry), shift = QuadRow.TailContext(row.Expected, entry).Shift;
            encoder.Bits(TailCode.Range(TailCode.Token(tail, shift), shift).RawBits, tail);
            all |= tail + 3;
        }

        return all <= short.MaxValue;
    }

    [MethodImpl(Kernel.Inline)]
    public static int Tail(float* lines, nint stride, nint entry) => float.ConvertToIntegerNative<int>(lines[((entry & 3) * stride) + (entry >> 4)]) - 3;

    [MethodImpl(Kernel.Hot)]
    private void WritePatterns(uint* intervals, nint count)
    {
        byte* first = tables.Patterns;
        int* offsets = row.PatternTable, symbols = row.Symbols;
        for (nint index = 0; index < count; index++)
        {
            intervals[index] = SlotTables.Interval(first + (uint)offsets[index], (byte)symbols[index]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private int WriteSigns(uint* intervals, nint count)
    {
        byte* first = tables.Signs;
        PatternFacts* facts = tables.Facts;
        int* offsets = row.SignTable, symbols = row.Symbols, busy = row.Busy, tails = row.Tails;
        for (nint index = 0; index < count; index++)
        {
            uint quad = (uint)busy[index], symbol = (uint)symbols[quad];
            PatternFacts* pattern = facts + (byte)symbol;
            (Vector128.Load(pattern->Tails) + (Vector128.Create(busy[index]) << 4)).Store(tails);
            tails += (uint)pattern->TailCount;
            intervals[index] = SignTables.Interval(first + (uint)(offsets[quad] + pattern->SignOffset), symbol >> 8);
        }

        return (int)(tails - row.Tails);
    }

    // Also lists the tails that have raw bits, and returns how many.
    [MethodImpl(Kernel.Hot)]
    private int WriteTokens(uint* intervals, float* lines, nint stride, nint count)
    {
        byte* first = tables.Tails;
        float* expected = row.Expected;
        int* tails = row.Tails, raw = rawTails;
        for (nint index = 0; index < count; index++)
        {
            nint entry = tails[index];
            var (table, shift) = QuadRow.TailContext(expected, entry);
            int token = Tail(lines, stride, entry);
            if (((token >> 4) | shift) != 0)
            {
                token = TailCode.Token(token, shift);
                *raw++ = (int)entry;
            }

            intervals[index] = SlotTables.Interval(first + (table * SlotTables.Size), (uint)token);
        }

        return (int)(raw - rawTails);
    }
}
