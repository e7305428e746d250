using System.Numerics;
using System.Runtime.Intrinsics;

namespace WaveletCodec.Entropy;

/// <summary>Collects a chunk's symbols in the decoder's order, and codes them backward at the end, as rANS must. It can be used again.</summary>
/// <param name="arena">Where the symbols wait, at four bytes each.</param>
/// <param name="capacity">How many to expect. More are taken, at the price of a copy.</param>
internal sealed unsafe class LaneEncoder(Arena arena, int capacity = 1 << 10) : ILaneCoder
{
    /// <summary>A lane costs about three bytes, so this spends at most 0.5% of a chunk on speed.</summary>
    public const int UsualBytesPerLane = 600;

    // The bytes take the symbols' place, from the end. These margins hold the states, and a caller's last vector.
    private const int Before = LaneCode.MostLanes + LaneCode.VectorLanes, After = 2 * Kernel.Lanes;

    private uint* intervals = arena.Allocate<uint>(Before + (long)capacity + After) + Before;

    /// <summary>How many symbols wait.</summary>
    public int Count { get; private set; }

    public bool IsExhausted => false;

    /// <summary>About how many bytes the symbols so far will take, from a sample of them.</summary>
    public long EstimatedBytes
    {
        get
        {
            // A float's bits are a rough logarithm. An odd stride does not fall in step with a caller's batches.
            int stride = (Count >> 9) | 1;
            long cost = 0;
            for (long index = 0; index < Count; index += stride)
            {
                cost += BitConverter.SingleToInt32Bits(LaneCode.Total) - BitConverter.SingleToInt32Bits(intervals[index] >> 16);
            }

            return (cost * stride) >> (23 + 3);
        }
    }

    /// <summary>Adds symbols whose <see cref="LaneCode.Interval"/>s the caller stores at once. It may overrun them by two vectors.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint* Append(int count)
    {
        if ((uint)count > (uint)(capacity - Count))
        {
            Grow(count);
        }

        Count += count;
        return intervals + Count - count;
    }

    [MethodImpl(Kernel.Inline)]
    public void Add(int start, int frequency) => *Append(1) = LaneCode.Interval(start, frequency);

    [MethodImpl(Kernel.Hot)]
    public void Add(int* starts, int* frequencies, int count)
    {
        uint* target = Append(count);
        int index = 0;
        for (; Vector128.IsHardwareAccelerated && index + LaneCode.VectorLanes <= count; index += LaneCode.VectorLanes)
        {
            (Vector256.Load(starts + index) | (Vector256.Load(frequencies + index) << 16)).AsUInt32().Store(target + index);
        }

        for (; index < count; index++)
        {
            target[index] = LaneCode.Interval(starts[index], frequencies[index]);
        }
    }

    [MethodImpl(Kernel.Inline)]
    public int Bit(int chanceOfZero, int bit)
    {
        *Append(1) = LaneCode.Bit(chanceOfZero, bit);
        return bit;
    }

    public int Bits(int count, int value)
    {
        for (int done = 0; done < count; done += LaneCode.Precision)
        {
            int part = Math.Min(count - done, LaneCode.Precision);
            *Append(1) = LaneCode.RawBits(part, (value >> done) & ((1 << part) - 1));
        }

        return value;
    }

    /// <summary>Forgets the symbols that wait.</summary>
    public void Clear() => Count = 0;

    /// <summary>Codes the symbols on as many lanes as their size can afford. The bytes are valid until the next symbol is added.</summary>
    public ReadOnlySpan<byte> Finish(int bytesPerLane = UsualBytesPerLane, int mostLanes = LaneCode.MostLanes) =>
        Finish(1 << BitOperations.Log2((ulong)Math.Min(EstimatedBytes / bytesPerLane, mostLanes)), Kernel.VectorBits > 0);

    /// <summary>The same on a given count of lanes, which is a power of two.</summary>
    [MethodImpl(Kernel.Hot)]
    public ReadOnlySpan<byte> Finish(int lanes, bool usesVectors)
    {
        if (AreAllFirst())
        {
            Count = 0;
            return [];
        }

        uint* states = Fence.Stack(stackalloc uint[LaneCode.MostLanes]), symbols = intervals;
        new Span<uint>(states, LaneCode.MostLanes).Fill(LaneCode.LeastState);
        nint index = Count, lastLane = Argument.InRange(lanes, 1, LaneCode.MostLanes) - 1;
        nint inVectors = usesVectors && lanes >= LaneCode.VectorLanes ? index & -LaneCode.VectorLanes : 0;
        ushort* end = (ushort*)(symbols + index), words = end;
        while (index > inVectors)
        {
            index--;
            words = Encode(states + (index & lastLane), symbols[index], words);
        }

        for (Vector128<byte>* collect = LaneCode.Collect; index > 0;)
        {
            index -= LaneCode.VectorLanes;
            words = Encode(states + (index & lastLane), Vector256.Load(symbols + index), words, collect);
        }

        byte* first = (byte*)words - (lanes * sizeof(uint)) - 1;
        *first = (byte)BitOperations.Log2((uint)lanes);
        Unsafe.CopyBlockUnaligned(first + 1, states, (uint)lanes * sizeof(uint));
        int length = checked((int)((byte*)end - first));
        Count = 0;
        return new(first, length);
    }

    [MethodImpl(Kernel.Inline)]
    private static ushort* Encode(uint* lane, uint interval, ushort* words)
    {
        uint state = *lane, frequency = interval >> 16;
        int isFull = Unsafe.BitCast<bool, byte>(state >> (32 - LaneCode.Precision) >= frequency);
        words[-1] = (ushort)state;
        state >>= isFull * 16;
        *lane = state + (ushort)interval + (state / frequency * (LaneCode.Total - frequency));
        return words - isFull;
    }

    [MethodImpl(Kernel.Inline)]
    private static ushort* Encode(uint* lanes, Vector256<uint> interval, ushort* words, Vector128<byte>* collect)
    {
        Vector256<int> state = Vector256.Load(lanes).AsInt32(), frequency = (interval >> 16).AsInt32(), low = Vector256.Create(0xFFFF);
        Vector256<int> hasRoom = Vector256.GreaterThan(frequency, state >>> (32 - LaneCode.Precision));
        uint full = hasRoom.ExtractMostSignificantBits() ^ 0xFF;
        Vector128.ShuffleNative(Vector128.Narrow(state.GetLower(), state.GetUpper()).AsByte(), collect[full]).Store((byte*)(words - LaneCode.VectorLanes));
        state = Vector256.ConditionalSelect(hasRoom, state, state >>> 16);

        // The quotient is below 2^17, so floats find it to within one, and the remainder tells which way.
        Vector256<float> twiceInverse = Vector256.Create(2f) / Vector256.ConvertToSingle(frequency);
        Vector256<int> quotient = Vector256.ConvertToInt32Native(Vector256.ConvertToSingle(state >>> 1) * twiceInverse);
        Vector256<int> remainder = state - (quotient * frequency), rest = Vector256.Create(LaneCode.Total) - frequency;
        Vector256<int> correction = Vector256.AndNot(rest, Vector256.GreaterThan(frequency, remainder)) - (rest & (remainder >> 31));
        ((quotient << LaneCode.Precision) + (interval.AsInt32() & low) + remainder + correction).AsUInt32().Store(lanes);
        return words - BitOperations.PopCount(full);
    }

    // Zeros, which follow every chunk, decode as slot 0 for ever.
    private bool AreAllFirst()
    {
        int index = 0;
        while (index < Count && (ushort)intervals[index] == 0)
        {
            index++;
        }

        return index == Count;
    }

    private void Grow(int count)
    {
        capacity = (int)Math.Min(2L * checked(Count + Argument.InRange(count, 0, int.MaxValue)), int.MaxValue);
        uint* larger = arena.Allocate<uint>(Before + (long)capacity + After) + Before;
        new Span<uint>(intervals, Count).CopyTo(new Span<uint>(larger, Count));
        intervals = larger;
    }
}
