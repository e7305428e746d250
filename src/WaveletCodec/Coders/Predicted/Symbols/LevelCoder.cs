using System.Numerics;
using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Symbols;

/// <summary>Writes or reads the levels of a run: first a symbol for each, and then whatever those leave open.</summary>
internal sealed unsafe class LevelCoder(Arena arena, ILaneCoder coder, RunDistributions distributions)
{
    private const int Row = RunDistributions.Row;

    private readonly float* symbols = arena.Allocate<float>(Row), indices = arena.Allocate<float>(Row);
    private readonly int* slots = arena.Allocate<int>(Row), starts = arena.Allocate<int>(Row), frequencies = arena.Allocate<int>(Row);

    /// <summary>Takes an encoder's true levels, and leaves on both sides the levels as they are decoded.</summary>
    public void Code<T>(float* levels, int count, ColorMemory? memory)
        where T : struct, IFloats<T>
    {
        if (coder is LaneEncoder)
        {
            Quantize<T>(levels, count);
        }

        if (memory is not null)
        {
            memory.Code<T>(symbols, count);
        }
        else if (coder is LaneEncoder encoder)
        {
            Write<T>(encoder, count);
        }
        else
        {
            Read<T>((LaneDecoder)coder, count);
        }

        Complete<T>(levels, count);
    }

    [MethodImpl(Kernel.Inline)]
    private static uint FirstLanes<T>(int count)
        where T : struct, IFloats<T> => (1u << Math.Min(count, T.Count)) - 1;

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

    [MethodImpl(Kernel.Hot)]
    private void Write<T>(LaneEncoder encoder, int count)
        where T : struct, IFloats<T>
    {
        RunDistributions run = distributions;
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            run.At<T>(lane).Interval(T.Load(symbols + lane), out T start, out T end);
            start.Store(starts + lane);
            (end - start).Store(frequencies + lane);
        }

        encoder.Add(starts, frequencies, count);
    }

    [MethodImpl(Kernel.Hot)]
    private void Read<T>(LaneDecoder decoder, int count)
        where T : struct, IFloats<T>
    {
        RunDistributions run = distributions;
        for (int first = 0; first < count; first += decoder.Lanes)
        {
            // Two short loops overlap their long chains of operations better than one.
            int batch = Math.Min(decoder.Lanes, count - first);
            float* found = symbols + first;
            decoder.Peek(slots, batch);
            for (nint lane = 0; lane < batch; lane += T.Count)
            {
                run.At<T>(first + lane).Guess(T.Load(slots + lane)).Store(found + lane);
            }

            for (int lane = 0; lane < batch; lane += T.Count)
            {
                run.At<T>(first + lane).Find(T.Load(found + lane), T.Load(slots + lane), FirstLanes<T>(batch - lane), out T start, out T end).Store(found + lane);
                start.Store(starts + lane);
                (end - start).Store(frequencies + lane);
            }

            decoder.Advance(starts, frequencies, batch);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Complete<T>(float* levels, int count)
        where T : struct, IFloats<T>
    {
        RunDistributions run = distributions;
        T step = run.Step, top = run.Top;
        float* found = symbols;
        for (int first = 0; first < count; first += 32)
        {
            uint open = 0;
            for (nint lane = first, end = Math.Min(count, first + 32); lane < end; lane += T.Count)
            {
                // Each of these is below 1 where a symbol is an end with more beyond it, or has raw bits.
                Distribution<T> lanes = run.At<T>(lane);
                T symbol = T.Load(found + lane), low = T.Max(symbol - lanes[Part.Lowest], 1f - symbol);
                T high = T.Max(lanes[Part.Highest] - symbol, symbol + 1f - lanes[Part.LastIndex]);
                open |= T.LessBits(T.Min(T.Min(low, high), lanes[Part.Density]), 1f) << (int)lane;
                PortableMath.Clamp<T>(lanes[Part.Origin] + (symbol * step), 0f, top).Store(levels + lane);
            }

            if (open != 0)
            {
                Refine(levels, first, open & (uint.MaxValue >> Math.Max(0, first + 32 - count)));
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Refine(float* levels, int first, uint open)
    {
        RunDistributions run = distributions;
        for (; open != 0; open &= open - 1)
        {
            int lane = first + BitOperations.TrailingZeroCount(open);
            levels[lane] = (int)Math.Clamp(Whole(run[Part.Origin, lane]) + (IndexOf(run, lane) * run.Step), 0, run.Top);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static int Whole(float value) => float.ConvertToIntegerNative<int>(value);

    /// <summary>Returns a symbol's index, from how far it lies beyond an end, and then its raw bits.</summary>
    [MethodImpl(Kernel.Inline)]
    private long IndexOf(RunDistributions run, int lane)
    {
        int shift = 127 - (BitConverter.SingleToInt32Bits(run[Part.Density, lane]) >> 23), symbol = Whole(symbols[lane]), index = Whole(indices[lane]);
        long whole = symbol;
        if (symbols[lane] == run[Part.Lowest, lane] && symbol > 0)
        {
            whole -= Math.Min(coder.Number((uint)(symbol - (index >> shift))), symbol);
        }
        else if (symbols[lane] == run[Part.Highest, lane] && (Whole(run[Part.LastIndex, lane]) >> shift) - symbol is > 0 and var most)
        {
            whole += Math.Min(coder.Number((uint)((index >> shift) - symbol)), most);
        }

        return (whole << shift) + coder.Word(shift, (uint)index);
    }
}
