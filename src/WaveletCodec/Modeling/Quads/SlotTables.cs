using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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

    /// <summary>Looks up eight symbols in tables of either kind, stores them, and returns their intervals.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Vector256<int> Gather(byte* first, int lookups, Vector256<int> tables, Vector256<int> places, int* symbols)
    {
        Vector256<int> found = Avx2.GatherVector256((int*)first, tables + places, 1) & Vector256.Create(0xFF);
        found.Store(symbols);
        return Avx2.GatherVector256((int*)(first + lookups), (tables >>> 2) + found, sizeof(uint));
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

    /// <summary>Reads a batch's symbols, each from the table that lies so many bytes after the first. Both lists have room for a vector more.</summary>
    public readonly struct Finder(byte* first, int* offsets, int* symbols) : IVectorFinder
    {
        public static bool IsAccelerated => Avx2.IsSupported;

        [MethodImpl(Kernel.Inline)]
        public uint Find(nint index, uint slot)
        {
            byte* table = first + (uint)offsets[index];
            nuint symbol = Symbol(table, (nint)slot);
            symbols[index] = (int)symbol;
            return Interval(table, symbol);
        }

        [MethodImpl(Kernel.Inline)]
        public Vector256<int> Find(nint index, Vector256<int> slots)
        {
            Vector256<int> isFine = Vector256.GreaterThan(slots, Vector256.Create(FirstFine - 1));
            Vector256<int> places = Vector256.ConditionalSelect(isFine, slots - Vector256.Create(FirstFine - CoarseLookups), slots >>> 5);
            return Gather(first, Lookups, Vector256.Load(offsets + index), places, symbols + index);
        }
    }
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
    public static uint Interval(byte* table, nuint symbol) => ((uint*)(table + Lookups))[symbol];

    /// <inheritdoc cref="SlotTables.Finder"/>
    public readonly struct Finder(byte* first, int* offsets, int* symbols) : IVectorFinder
    {
        public static bool IsAccelerated => Avx2.IsSupported;

        [MethodImpl(Kernel.Inline)]
        public uint Find(nint index, uint slot)
        {
            byte* table = first + (uint)offsets[index];
            nuint symbol = table[slot / Grain];
            symbols[index] = (int)symbol;
            return Interval(table, symbol);
        }

        [MethodImpl(Kernel.Inline)]
        public Vector256<int> Find(nint index, Vector256<int> slots) => SlotTables.Gather(first, Lookups, Vector256.Load(offsets + index), slots >>> 8, symbols + index);
    }
}
