using System.Numerics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Symbols;

/// <summary>Writes or reads the levels of a run: first a symbol for each, and then whatever those leave open.</summary>
internal sealed unsafe class LevelCoder(Arena arena, ILaneCoder coder, RunDistributions distributions)
{
    private const int Row = RunDistributions.Row;

    private readonly LaneEncoder? encoder = coder as LaneEncoder;
    private readonly LaneDecoder? decoder = coder as LaneDecoder;
    private readonly float* symbols = arena.Allocate<float>(Row), indices = arena.Allocate<float>(Row);
    private readonly int* slots = arena.Allocate<int>(Row), starts = arena.Allocate<int>(Row), frequencies = arena.Allocate<int>(Row);

    /// <summary>Takes an encoder's true levels, and leaves on both sides the levels as they are decoded.</summary>
    public void Code<T>(float* levels, int count, ColorMemory? memory)
        where T : struct, IFloats<T>
    {
        ColorMemory? favouring = memory is { IsAhead: true } ? memory : null;
        if (encoder is null)
        {
            Read<T>(decoder!, count, favouring);
        }
        else
        {
            Quantize<T>(levels, count);
            FindIntervals<T>(0, count);
            favouring?.Move(0, count, symbols, starts, frequencies);
            encoder.Add(starts, frequencies, count);
        }

        memory?.Learn<T>(symbols, count);
        if (Complete<T>(levels, count))
        {
            CodeRawBits<T>(levels, count);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static int Whole(float value) => float.ConvertToIntegerNative<int>(value);

    [MethodImpl(Kernel.Inline)]
    private static uint FirstLanes(int count) => (uint)((1L << Math.Min(count, 32)) - 1);

    [MethodImpl(Kernel.Hot)]
    private void Quantize<T>(float* levels, int count)
        where T : struct, IFloats<T>
    {
        RunDistributions run = distributions;
        T step = run.Step, bound = run.Bound;
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            Distribution<T> lanes = run.At<T>(lane);
            T index = PortableMath.Clamp<T>(T.Floor((T.Load(levels + lane) - lanes[Part.Origin] + bound) / step), 0f, lanes[Part.LastIndex]);
            index.Store(indices + lane);
            PortableMath.Clamp(T.Floor(index * lanes[Part.Density]), lanes[Part.Lowest], lanes[Part.Highest]).Store(symbols + lane);
        }
    }

    /// <summary>Fills the starts and frequencies of some symbols, from the front. A loop for each end is short enough to overlap with itself.</summary>
    [MethodImpl(Kernel.Hot)]
    private void FindIntervals<T>(int first, int count)
        where T : struct, IFloats<T>
    {
        RunDistributions run = distributions;
        float* found = symbols + first;
        int* lows = starts, sizes = frequencies;
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            run.At<T>(first + lane).StartOf(T.Load(found + lane)).Store(lows + lane);
        }

        for (nint lane = 0; lane < count; lane += T.Count)
        {
            (run.At<T>(first + lane).EndOf(T.Load(found + lane)) - T.Load(lows + lane)).Store(sizes + lane);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Read<T>(LaneDecoder lanes, int count, ColorMemory? memory)
        where T : struct, IFloats<T>
    {
        RunDistributions run = distributions;
        int* peeked = slots, lows = starts, sizes = frequencies;
        for (int first = 0, batch; first < count; first += batch)
        {
            batch = Math.Min(lanes.Lanes, count - first);
            float* found = symbols + first;
            lanes.Peek(peeked, batch);
            for (nint lane = 0; lane < batch; lane += T.Count)
            {
                run.At<T>(first + lane).Guess(T.Load(peeked + lane)).Store(found + lane);
            }

            FindIntervals<T>(first, batch);
            uint hits = 0;
            for (nint lane = 0; lane < batch; lane += T.Count)
            {
                T past = T.Load(peeked + lane) - T.Load(lows + lane);
                hits |= (T.LessBits(past, T.Load(sizes + lane)) & ~T.LessBits(past, 0f)) << (int)lane;
            }

            if ((~hits & FirstLanes(batch)) is not 0 and var misses)
            {
                Mend(first, misses);
            }

            memory?.Find<T>(first, batch, peeked, found);
            memory?.Move(first, batch, found, lows, sizes);
            lanes.Advance(lows, sizes, batch);
        }
    }

    /// <summary>Moves each symbol that was guessed wrongly until it holds its slot.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Mend(int first, uint misses)
    {
        for (; misses != 0; misses &= misses - 1)
        {
            int lane = BitOperations.TrailingZeroCount(misses), slot = slots[lane], start = starts[lane], end = start + frequencies[lane];
            Distribution<OneFloat> distribution = distributions.At<OneFloat>(first + lane);
            float symbol = symbols[first + lane];
            while (slot < start)
            {
                (end, start) = (start, Whole(distribution.StartOf(--symbol).Value));
            }

            while (slot >= end)
            {
                (start, end) = (end, Whole(distribution.EndOf(++symbol).Value));
            }

            (symbols[first + lane], starts[lane], frequencies[lane]) = (symbol, start, end - start);
        }
    }

    /// <summary>Turns the symbols into levels, and says whether any stands for several.</summary>
    [MethodImpl(Kernel.Hot)]
    private bool Complete<T>(float* levels, int count)
        where T : struct, IFloats<T>
    {
        RunDistributions run = distributions;
        T step = run.Step, top = run.Top;
        float* found = symbols;
        uint anyWide = 0;
        for (int first = 0; first < count; first += 32)
        {
            uint open = 0, wide = 0;
            for (nint lane = first, end = Math.Min(count, first + 32); lane < end; lane += T.Count)
            {
                // Each of these is below 1 where a symbol is an end that may have more beyond it.
                Distribution<T> lanes = run.At<T>(lane);
                T symbol = T.Load(found + lane), low = T.Max(symbol - lanes[Part.Lowest], 1f - symbol);
                T high = T.Max(lanes[Part.Highest] - symbol, symbol + 1f - lanes[Part.LastIndex]);
                open |= T.LessBits(T.Min(low, high), 1f) << (int)lane;
                wide |= T.LessBits(lanes[Part.Density], 1f) << (int)lane;
                PortableMath.Clamp<T>(lanes[Part.Origin] + (symbol * step), 0f, top).Store(levels + lane);
            }

            anyWide |= wide & FirstLanes(count - first);
            if ((open & FirstLanes(count - first)) is not 0 and var ends)
            {
                Escape(levels, first, ends);
            }
        }

        return anyWide != 0;
    }

    /// <summary>Codes how far some symbols lie beyond an end.</summary>
    private void Escape(float* levels, int first, uint ends)
    {
        RunDistributions run = distributions;
        for (; ends != 0; ends &= ends - 1)
        {
            int lane = first + BitOperations.TrailingZeroCount(ends), symbol = Whole(symbols[lane]);
            int wanted = Whole(indices[lane] * run[Part.Density, lane]), last = Whole(run[Part.LastIndex, lane] * run[Part.Density, lane]);
            if (symbol == run[Part.Lowest, lane] && symbol > 0)
            {
                symbol -= (int)Math.Min(coder.Number((uint)(symbol - wanted)), symbol);
            }
            else if (symbol == run[Part.Highest, lane] && symbol < last)
            {
                symbol += (int)Math.Min(coder.Number((uint)(wanted - symbol)), last - symbol);
            }

            (symbols[lane], levels[lane]) = (symbol, Math.Clamp(run[Part.Origin, lane] + (symbol * (float)run.Step), 0, run.Top));
        }
    }

    /// <summary>Codes which of the indices of each symbol is meant, with equal chances.</summary>
    [MethodImpl(Kernel.Hot)]
    private void CodeRawBits<T>(float* levels, int count)
        where T : struct, IFloats<T>
    {
        RunDistributions run = distributions;
        T step = run.Step, top = run.Top;
        for (int first = 0, batch; first < count; first += batch)
        {
            batch = Math.Min(decoder?.Lanes ?? count, count - first);
            decoder?.Peek(slots, batch);
            for (nint lane = 0, place = first; lane < batch; lane += T.Count, place += T.Count)
            {
                Distribution<T> lanes = run.At<T>(place);
                T size = lanes[Part.Density] * LaneCode.Total, lowest = T.Load(symbols + place) / lanes[Part.Density];
                T raw = decoder is null ? T.Load(indices + place) - lowest : T.Floor(T.Load(slots + lane) / size);
                (raw * size).Store(starts + lane);
                size.Store(frequencies + lane);
                PortableMath.Clamp<T>(lanes[Part.Origin] + ((lowest + raw) * step), 0f, top).Store(levels + place);
            }

            encoder?.Add(starts, frequencies, batch);
            decoder?.Advance(starts, frequencies, batch);
        }
    }
}
