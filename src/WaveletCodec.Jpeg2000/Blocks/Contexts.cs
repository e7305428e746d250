using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>
/// The Part 1 coder's 19 contexts and the tables around them, in one piece of memory so that a pass needs one register for all.
/// A context's state holds its probability from bit 47 up, its likely symbol in bit 0, and where its next states are listed.
/// </summary>
internal unsafe struct Contexts
{
    public const int FirstRefinement = 14, LaterRefinement = 16, Run = 17, Uniform = 18, ProbabilityShift = 47;

    private const int StateCount = 47;

    private static readonly byte[][] SignificanceTables = [.. Enum.GetValues<BandKind>().Select(SignificanceTable)];

    public fixed ulong States[19];

    /// <summary>For each state and likely symbol: itself, its successor after a likely symbol, and after an unlikely one.</summary>
    public fixed ulong Transitions[StateCount * 2 * 3];

    /// <summary>By the significance of the 3x3 around a sample, row by row.</summary>
    public fixed byte Significance[512];

    /// <summary>Twice the context, plus 1 where the sign is inverted. For above, left, right and below: a bit for the sign, then for significance.</summary>
    public fixed byte Sign[256];

    // T.800, table C.2.
    private static ReadOnlySpan<ushort> Probabilities =>
    [
        0x5601, 0x3401, 0x1801, 0x0AC1, 0x0521, 0x0221, 0x5601, 0x5401, 0x4801, 0x3801, 0x3001, 0x2401, 0x1C01, 0x1601, 0x5601, 0x5401,
        0x5101, 0x4801, 0x3801, 0x3401, 0x3001, 0x2801, 0x2401, 0x2201, 0x1C01, 0x1801, 0x1601, 0x1401, 0x1201, 0x1101, 0x0AC1, 0x09C1,
        0x08A1, 0x0521, 0x0441, 0x02A1, 0x0221, 0x0141, 0x0111, 0x0085, 0x0049, 0x0025, 0x0015, 0x0009, 0x0005, 0x0001, 0x5601,
    ];

    private static ReadOnlySpan<byte> AfterUnlikely =>
    [
        1, 6, 9, 12, 29, 33, 6, 14, 14, 14, 17, 18, 20, 21, 14, 14, 15, 16, 17, 18, 19, 19, 20, 21,
        22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 46,
    ];

    public static Contexts* Create(Arena arena)
    {
        Contexts* contexts = arena.Allocate<Contexts>(1);
        for (int entry = 0; entry < StateCount * 2; entry++)
        {
            (int state, int likely) = Math.DivRem(entry, 2);
            contexts->Transitions[3 * entry] = State(state, likely);
            contexts->Transitions[(3 * entry) + 1] = State(state switch { 5 => 38, 13 => 29, 45 or 46 => state, _ => state + 1 }, likely);
            contexts->Transitions[(3 * entry) + 2] = State(AfterUnlikely[state], state is 0 or 6 or 14 ? 1 - likely : likely);
        }

        for (int around = 0; around < 256; around++)
        {
            // Tables D.2 and D.3.
            int Vote(int neighbour) => ((around >> (2 * neighbour)) & 3) switch { 2 => 1, 3 => -1, _ => 0 };
            int kind = (3 * Math.Sign(Vote(1) + Vote(2))) + Math.Sign(Vote(0) + Vote(3));
            contexts->Sign[around] = (byte)((2 * (9 + Math.Abs(kind))) + (kind < 0 ? 1 : 0));
        }

        return contexts;
    }

    public static void Choose(Contexts* contexts, BandKind kind) => SignificanceTables[(int)kind].CopyTo(new Span<byte>(contexts->Significance, 512));

    /// <summary>Table D.7.</summary>
    public static void Reset(Contexts* contexts)
    {
        for (int context = 0; context <= Uniform; context++)
        {
            contexts->States[context] = State(context switch { 0 => 4, Run => 3, Uniform => 46, _ => 0 }, 0);
        }
    }

    // The place of the transitions is odd just where the likely symbol is 1.
    private static ulong State(int state, int likely) => ((ulong)Probabilities[state] << ProbabilityShift) | (uint)(3 * ((2 * state) + likely));

    // Table D.1.
    private static byte[] SignificanceTable(BandKind kind)
    {
        byte[] table = new byte[512];
        for (uint around = 0; around < table.Length; around++)
        {
            int across = BitOperations.PopCount(around & 0b000_101_000), down = BitOperations.PopCount(around & 0b010_000_010);
            int diagonal = BitOperations.PopCount(around & 0b101_000_101), straight = across + down;
            (across, down) = kind == BandKind.HL ? (down, across) : (across, down);
            table[around] = (byte)(kind == BandKind.HH
                ? diagonal >= 3 ? 8 : diagonal == 2 ? 6 + Math.Min(straight, 1) : (3 * diagonal) + Math.Min(straight, 2)
                : across == 2 ? 8 : across == 1 ? (down > 0 ? 7 : 5 + Math.Min(diagonal, 1)) : down > 0 ? 2 + down : Math.Min(diagonal, 2));
        }

        return table;
    }
}
