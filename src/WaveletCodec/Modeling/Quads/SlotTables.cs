using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Quads;

/// <summary>
/// Fixed distributions that find a slot's symbol in one look. Each is a byte for every 32 slots, and then one for each of the last 1024,
/// where the rare symbols lie: those whose frequency is not a multiple of 32. The symbols' intervals follow.
/// </summary>
internal static unsafe class SlotTables
{
    public const int Grain = 32, FineSlots = 1024, Size = Lookups + (256 * sizeof(uint));

    private const int CoarseLookups = LaneCode.Total / Grain, Lookups = CoarseLookups + FineSlots, FirstFine = LaneCode.Total - FineSlots;

    public static void Fill(byte* table, ReadOnlySpan<ushort> frequencies)
    {
        int start = 0;
        foreach (bool isRare in (ReadOnlySpan<bool>)[false, true])
        {
            for (int symbol = 0; symbol < frequencies.Length; symbol++)
            {
                int end = start + frequencies[symbol];
                if (frequencies[symbol] % Grain != 0 == isRare)
                {
                    ((uint*)(table + Lookups))[symbol] = LaneCode.Interval(start, end - start);
                    Lookup(table)[(start / Grain)..(end / Grain)].Fill((byte)symbol);
                    Lookup(table)[(CoarseLookups + Math.Max(start - FirstFine, 0))..(CoarseLookups + Math.Max(end - FirstFine, 0))].Fill((byte)symbol);
                    start = isRare && start < FirstFine ? throw new InvalidDataException("A table has too many rare symbols.") : end;
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    public static nuint Symbol(byte* table, nint slot)
    {
        // Either place, without a branch.
        nint coarse = slot >> 5, further = slot - coarse - (FirstFine - CoarseLookups);
        return table[coarse + (further & ((FirstFine - 1 - slot) >> 63))];
    }

    [MethodImpl(Kernel.Inline)]
    public static uint Interval(byte* table, nuint symbol) => ((uint*)(table + Lookups))[symbol];

    private static Span<byte> Lookup(byte* table) => new(table, Lookups);
}

/// <summary>The same for the 16 ways to give a quad its signs, whose frequencies are all multiples of 256.</summary>
internal static unsafe class SignTables
{
    public const int Grain = 256, Symbols = 16, Size = Lookups + (Symbols * sizeof(uint));

    private const int Lookups = LaneCode.Total / Grain;

    public static void Fill(byte* table, ReadOnlySpan<ushort> frequencies)
    {
        for (int symbol = 0, start = 0; symbol < Symbols; start += frequencies[symbol++])
        {
            ((uint*)(table + Lookups))[symbol] = LaneCode.Interval(start, frequencies[symbol]);
            new Span<byte>(table, Lookups).Slice(start / Grain, frequencies[symbol] / Grain).Fill((byte)symbol);
        }
    }

    [MethodImpl(Kernel.Inline)]
    public static nuint Symbol(byte* table, nint slot) => table[slot >> 8];

    [MethodImpl(Kernel.Inline)]
    public static uint Interval(byte* table, nuint symbol) => ((uint*)(table + Lookups))[symbol];
}
