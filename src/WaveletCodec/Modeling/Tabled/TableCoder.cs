using System.Numerics;
using System.Runtime.Intrinsics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>Codes a run's indices by the tables that an <see cref="Outlook"/> names: first every symbol, and then the raw bits of the few that have any.</summary>
internal sealed unsafe class TableCoder(Arena arena, IndexTables tables, Outlook outlook)
{
    private const int Stride = InputKernel.Stride, LongestTail = 24;

    /// <summary>Where each coefficient's table starts among the edges.</summary>
    public int* Tables { get; } = arena.Allocate<int>(Stride);

    /// <summary>Each coefficient's symbol, counted from the middle one.</summary>
    public int* Symbols { get; } = arena.Allocate<int>(Stride);

    /// <param name="coder">The layer's coder.</param>
    /// <param name="halfSteps">0.5 for each coefficient of the second quantizer, and 0 for the others.</param>
    /// <param name="indices">An encoder takes them, and a decoder fills them.</param>
    /// <param name="count">How many there are.</param>
    [MethodImpl(Kernel.Hot)]
    public void Code<T>(ILaneCoder coder, float* halfSteps, float* indices, int count)
        where T : struct, IFloats<T>
    {
        outlook.Classify<T>(halfSteps, count);
        for (int lane = 0; lane < count; lane += T.Count)
        {
            (T.Load(outlook.Table + lane) * IndexTables.Stride).Store(Tables + lane);
        }

        if (coder is LaneDecoder decoder)
        {
            decoder.Read(new Finder(tables.Edges, Tables, Symbols), count);
        }
        else
        {
            Write<T>((LaneEncoder)coder, indices, count);
        }

        for (int lane = 0; lane < count; lane += T.Count)
        {
            T symbol = T.Load(Symbols + lane);
            uint hasBits = T.LessBits(IndexTables.LastSingle, T.Abs(symbol) + (T.Load(outlook.Shift + lane) * IndexTables.Symbols));
            if (hasBits != 0)
            {
                CodeRawBits(coder, indices, lane, hasBits & (uint)((1L << Math.Min(count - lane, T.Count)) - 1));
            }

            T simple = T.FlipSign(symbol + T.Load(outlook.Origin + lane), T.Load(outlook.Mean + lane));
            T.IfLess(IndexTables.LastSingle, T.Abs(symbol) + (T.Load(outlook.Shift + lane) * IndexTables.Symbols), T.Load(indices + lane), simple).Store(indices + lane);
        }
    }

    // An exponential Golomb code of order 2.
    private static int CodeTail(ILaneCoder coder, int value)
    {
        int length = 2;
        while (length < LongestTail && coder.Bits(1, BitOperations.Log2((uint)value + 4) > length ? 1 : 0) == 1)
        {
            length++;
        }

        return (1 << length) + coder.Bits(length, value + 4 - (1 << length)) - 4;
    }

    [MethodImpl(Kernel.Hot)]
    private void Write<T>(LaneEncoder encoder, float* indices, int count)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            IndexTables.SymbolOf(outlook.Place(T.FlipSign(T.Load(indices + lane), T.Load(outlook.Mean + lane)), lane)).Store(Symbols + lane);
        }

        uint* intervals = encoder.Append(count);
        ushort* middles = tables.Edges + IndexTables.Middle;
        int* starts = Tables, symbols = Symbols;
        for (nint lane = 0; lane < count; lane++)
        {
            intervals[lane] = IndexTables.Interval(middles + starts[lane] + symbols[lane]);
        }
    }

    // A decoder's indices are stale here, and its coder ignores what is worked out from them.
    [MethodImpl(Kernel.Hot)]
    private void CodeRawBits(ILaneCoder coder, float* indices, int firstLane, uint lanes)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = firstLane + BitOperations.TrailingZeroCount(lanes);
            int sign = outlook.Mean[lane] < 0 ? -1 : 1, shift = (int)outlook.Shift[lane], origin = (int)outlook.Origin[lane];
            int offset = (sign * (int)indices[lane]) - origin, symbol = Symbols[lane], distance = Math.Abs(offset >> shift);
            distance = Math.Abs(symbol) switch
            {
                IndexTables.LastSingle + 1 => 5 + coder.Bits(1, distance - 5),
                IndexTables.LastSingle + 2 => 7 + coder.Bits(2, distance - 7),
                IndexTables.LastSingle + 3 => IndexTables.FirstOfTail + CodeTail(coder, distance - IndexTables.FirstOfTail),
                var single => single,
            };
            long mirrored = origin + ((long)(symbol < 0 ? -distance : distance) << shift) + coder.Bits(shift, offset & ((1 << shift) - 1));
            indices[lane] = sign * Math.Clamp(mirrored, -Codes.LargestIndex, Codes.LargestIndex);
        }
    }

    private readonly struct Finder(ushort* edges, int* tables, int* symbols) : ISymbolFinder
    {
        // Each edge above the slot sets two bits, so their count is a distance in bytes. The total reads as negative, and never counts.
        [MethodImpl(Kernel.Inline)]
        public uint Find(nint index, uint slot)
        {
            ushort* table = edges + tables[index];
            uint above = (uint)BitOperations.PopCount(Vector256.GreaterThan(Vector256.Load((short*)table), Vector256.Create((short)slot)).AsByte().ExtractMostSignificantBits());
            symbols[index] = IndexTables.Middle - (int)(above >> 1);
            return IndexTables.Interval((ushort*)((byte*)(table + IndexTables.Symbols - 1) - above));
        }
    }
}
