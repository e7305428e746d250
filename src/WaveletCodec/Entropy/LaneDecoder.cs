using System.Numerics;
using System.Runtime.Intrinsics;

namespace WaveletCodec.Entropy;

/// <summary>A model's side of <see cref="LaneDecoder.Read"/>.</summary>
internal interface ISymbolFinder
{
    /// <summary>Notes which symbol of the batch's place <paramref name="index"/> holds the slot, and returns its <see cref="LaneCode.Interval"/>.</summary>
    uint Find(nint index, uint slot);
}

/// <summary>A finder that can also take eight symbols at once, for <see cref="LaneDecoder.ReadInVectors"/>.</summary>
internal interface IVectorFinder : ISymbolFinder
{
    static abstract bool IsAccelerated { get; }

    /// <summary>The same for eight places. Those past the end of the batch get any slots, and their symbols are not used.</summary>
    Vector256<int> Find(nint index, Vector256<int> slots);
}

/// <summary>Mirrors <see cref="LaneEncoder"/>. Any bytes decode to something, and zeros follow their end. It can be used again.</summary>
internal sealed unsafe class LaneDecoder(Arena arena) : ILaneCoder
{
    private const int Padding = 1 + (LaneCode.MostLanes * sizeof(uint)) + 16, QueueLength = 512;

    // The states wait in a queue: a symbol takes the first, and puts what is left of it last. So any next eight lie side by side.
    private readonly uint* queue = arena.Allocate<uint>(QueueLength + (3 * LaneCode.MostLanes));
    private uint* states;
    private byte* bytes, words, end;
    private long capacity;
    private bool isCut;

    /// <summary>How many symbols can be peeked at once: a power of two up to <see cref="LaneCode.MostLanes"/>.</summary>
    public int Lanes { get; private set; }

    public bool IsExhausted => isCut && words > end;

    /// <summary>The next symbol's slot.</summary>
    public int Slot => (int)(*states & (LaneCode.Total - 1));

    /// <summary>Turns to a chunk, of which it keeps a copy. This comes before all else.</summary>
    public void Start(ReadOnlySpan<byte> chunk, bool isCut = false)
    {
        if (chunk.Length + Padding > capacity)
        {
            capacity = Math.Max(2 * capacity, chunk.Length + Padding);
            bytes = arena.Allocate<byte>(capacity);
        }

        chunk.CopyTo(new Span<byte>(bytes, chunk.Length));
        end = bytes + chunk.Length;
        new Span<byte>(end, Padding).Clear();
        (Lanes, this.isCut) = (1 << Math.Min((int)*bytes, BitOperations.Log2(LaneCode.MostLanes)), isCut);
        Unsafe.CopyBlockUnaligned(queue, bytes + 1, (uint)Lanes * sizeof(uint));
        states = queue;
        words = bytes + 1 + (Lanes * sizeof(uint));
    }

    /// <summary>Gives the slots of the next symbols, at most <see cref="Lanes"/>. The count is rounded up to eight, with any slots.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Peek(int* slots, int count)
    {
        for (nint index = 0; index < Math.Min(count, Lanes); index += LaneCode.VectorLanes)
        {
            (Vector256.Load(states + index).AsInt32() & Vector256.Create(LaneCode.Total - 1)).Store(slots + index);
        }
    }

    /// <summary>Passes the next symbol, given the interval that holds its slot.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Advance(int start, int frequency) => Advance(LaneCode.Interval(start, frequency));

    [MethodImpl(Kernel.Inline)]
    public void Advance(uint interval)
    {
        byte* next = words < end ? words : end;
        MoveOn(states + 1, words + (Decode(states, Lanes, interval, next) - next));
    }

    /// <summary>Passes the symbols that were peeked.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Advance(int* starts, int* frequencies, int count)
    {
        int index = 0;
        for (; Vector128.IsHardwareAccelerated && Lanes >= LaneCode.VectorLanes && index + LaneCode.VectorLanes <= count; index += LaneCode.VectorLanes)
        {
            Advance(Vector256.Load(starts + index), Vector256.Load(frequencies + index));
        }

        for (; index < count; index++)
        {
            Advance(starts[index], frequencies[index]);
        }
    }

    /// <summary>Passes eight symbols. The chunk must have at least as many lanes.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Advance(Vector256<int> start, Vector256<int> frequency)
    {
        byte* next = words < end ? words : end;
        MoveOn(states + LaneCode.VectorLanes, words + (Decode(states, Lanes, start, frequency, 0xFF, next, LaneCode.Deal) - next));
    }

    /// <summary>Does what <see cref="Read"/> does, eight symbols at a time where the chunk and the processor allow.</summary>
    [MethodImpl(Kernel.Hot)]
    public void ReadInVectors<TFinder>(TFinder first, int count)
        where TFinder : struct, IVectorFinder
    {
        if (!TFinder.IsAccelerated || Lanes < LaneCode.VectorLanes)
        {
            Read(first, count);
            return;
        }

        TFinder finder = first;
        Vector128<byte>* deal = LaneCode.Deal;
        for (nint index = 0, lanes = Lanes; index < count;)
        {
            nint stop = Math.Min(count, index + (2 * LaneCode.MostLanes));
            byte* start = words < end ? words : end, next = start;
            uint* state = states;
            for (; index < stop; index += LaneCode.VectorLanes, state += LaneCode.VectorLanes)
            {
                Vector256<int> interval = finder.Find(index, Vector256.Load(state).AsInt32() & Vector256.Create(LaneCode.Total - 1));
                uint inBatch = (1u << (int)Math.Min(stop - index, LaneCode.VectorLanes)) - 1;
                next = Decode(state, lanes, interval & Vector256.Create(0xFFFF), interval >>> 16, inBatch, next, deal);
            }

            MoveOn(state - (index - stop), words + (next - start));
        }
    }

    /// <summary>Decodes a batch of any length whose distributions are all known. The processor overlaps the lanes' searches. Returns the finder as it ends.</summary>
    [MethodImpl(Kernel.Hot)]
    public TFinder Read<TFinder>(TFinder first, int count)
        where TFinder : struct, ISymbolFinder, allows ref struct
    {
        // A copy, whose fields can stay in registers.
        TFinder finder = first;
        for (nint index = 0, lanes = Lanes; index < count;)
        {
            // A stretch stays within the queue, and within the padding.
            nint stop = Math.Min(count, index + (2 * LaneCode.MostLanes));
            byte* start = words < end ? words : end, next = start;
            uint* state = states;
            for (; index < stop; index++, state++)
            {
                next = Decode(state, lanes, finder.Find(index, *state & (LaneCode.Total - 1)), next);
            }

            MoveOn(state, words + (next - start));
        }

        return finder;
    }

    [MethodImpl(Kernel.Inline)]
    public int Bit(int chanceOfZero, int bit)
    {
        bit = Unsafe.BitCast<bool, byte>(Slot >= chanceOfZero);
        Advance(LaneCode.Bit(chanceOfZero, bit));
        return bit;
    }

    public int Bits(int count, int value)
    {
        value = 0;
        for (int done = 0; done < count; done += LaneCode.Precision)
        {
            int part = Math.Min(count - done, LaneCode.Precision), bits = Slot >> (LaneCode.Precision - part);
            Advance(LaneCode.RawBits(part, bits));
            value |= bits << done;
        }

        return value;
    }

    // Without a branch, since whether a word is due cannot be predicted.
    [MethodImpl(Kernel.Inline)]
    private static byte* Decode(uint* first, nint lanes, uint interval, byte* words)
    {
        uint state = ((interval >> 16) * (*first >> LaneCode.Precision)) + (*first & (LaneCode.Total - 1)) - (ushort)interval;
        nint isLow = (nint)(((long)state - LaneCode.LeastState) >> 63);
        first[lanes] = (uint)((((ulong)state << 16) | Unsafe.ReadUnaligned<ushort>(words)) >> (16 & ~(int)isLow));
        return words - (2 * isLow);
    }

    // Only the lanes with a bit in the batch take a word. What the others put in the queue is overwritten later.
    [MethodImpl(Kernel.Inline)]
    private static byte* Decode(uint* first, nint lanes, Vector256<int> start, Vector256<int> frequency, uint inBatch, byte* words, Vector128<byte>* deal)
    {
        Vector256<int> state = Vector256.Load(first).AsInt32();
        state = (frequency * (state >>> LaneCode.Precision)) + ((state & Vector256.Create(LaneCode.Total - 1)) - start);
        Vector256<int> isLow = Vector256.Equals(state >>> 16, Vector256<int>.Zero);
        uint low = isLow.ExtractMostSignificantBits() & inBatch;
        Vector128<ushort> dealt = Vector128.ShuffleNative(Vector128.Load(words), deal[low]).AsUInt16();
        Vector256.ConditionalSelect(isLow, (state << 16) | Vector256.WidenLower(dealt.ToVector256Unsafe()).AsInt32(), state).AsUInt32().Store(first + lanes);
        return words + ((uint)BitOperations.PopCount(low) * sizeof(ushort));
    }

    [MethodImpl(Kernel.Inline)]
    private void MoveOn(uint* first, byte* nextWord)
    {
        if (first >= queue + QueueLength)
        {
            Unsafe.CopyBlockUnaligned(queue, first, LaneCode.MostLanes * sizeof(uint));
            first = queue;
        }

        states = first;
        words = nextWord;
    }
}
