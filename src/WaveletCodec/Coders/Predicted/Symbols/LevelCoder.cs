using System.Numerics;
using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Symbols;

/// <summary>Writes or reads the levels of a run: first a symbol for each, and then whatever those leave open.</summary>
internal sealed unsafe class LevelCoder(Arena arena, ILaneCoder coder, RunDistributions run)
{
    // A decoder's batches may start at any lane.
    private const int Room = PixelNetwork.Run + LaneCode.MostLanes;

    private readonly float* symbols = arena.Allocate<float>(Room), indices = arena.Allocate<float>(Room);
    private readonly int* slots = arena.Allocate<int>(Room), starts = arena.Allocate<int>(Room), frequencies = arena.Allocate<int>(Room);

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
            memory.Code<T>(coder, run, symbols, count);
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

    /// <summary>Moves each symbol until it holds its slot. Only the first lanes count.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (T Symbol, T Start, T End) Find<T>(in Distribution<T> distribution, T symbol, T slot, int lanes)
        where T : struct, IFloats<T>
    {
        while (true)
        {
            T start = distribution.Start(symbol), end = distribution.Start(symbol + 1f);
            if (((T.LessBits(slot, start) | ~T.LessBits(slot, end)) & ((1u << Math.Min(lanes, T.Count)) - 1)) == 0)
            {
                return (symbol, start, end);
            }

            symbol += T.IfLess(slot, start, -1f, T.IfLess(slot, end, 0f, 1f));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Quantize<T>(float* levels, int count)
        where T : struct, IFloats<T>
    {
        T step = run.Step, bound = run.Bound;
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            T index = PortableMath.Clamp<T>(T.Floor((T.Load(levels + lane) - T.Load(run.Origins + lane) + bound) / step), 0f, T.Load(run.LastIndices + lane));
            index.Store(indices + lane);
            PortableMath.Clamp(T.Floor(index * T.Load(run.Densities + lane)), T.Load(run.Lowest + lane), T.Load(run.Highest + lane)).Store(symbols + lane);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Write<T>(LaneEncoder encoder, int count)
        where T : struct, IFloats<T>
    {
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            var distribution = new Distribution<T>(run, lane);
            T symbol = T.Load(symbols + lane), start = distribution.Start(symbol);
            start.Store(starts + lane);
            (distribution.Start(symbol + 1f) - start).Store(frequencies + lane);
        }

        encoder.Add(starts, frequencies, count);
    }

    [MethodImpl(Kernel.Hot)]
    private void Read<T>(LaneDecoder decoder, int count)
        where T : struct, IFloats<T>
    {
        for (int first = 0; first < count; first += decoder.Lanes)
        {
            // Two short loops overlap their long chains of operations better than one.
            int batch = Math.Min(decoder.Lanes, count - first);
            decoder.Peek(slots, batch);
            for (nint lane = 0; lane < batch; lane += T.Count)
            {
                new Distribution<T>(run, first + lane).Guess(T.Load(slots + lane)).Store(symbols + first + lane);
            }

            for (int lane = 0; lane < batch; lane += T.Count)
            {
                var (symbol, start, end) = Find(new Distribution<T>(run, first + lane), T.Load(symbols + first + lane), T.Load(slots + lane), batch - lane);
                symbol.Store(symbols + first + lane);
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
        for (int lane = 0; lane < count; lane += T.Count)
        {
            T symbol = T.Load(symbols + lane), density = T.Load(run.Densities + lane), last = T.Load(run.LastIndices + lane);
            uint isOpen = T.LessBits(density, 1f)
                | (T.LessBits(0f, symbol) & ~T.LessBits(T.Load(run.Lowest + lane), symbol))
                | (T.LessBits(symbol, last) & ~T.LessBits(symbol, T.Load(run.Highest + lane)));
            for (isOpen &= (1u << Math.Min(count - lane, T.Count)) - 1; isOpen != 0; isOpen &= isOpen - 1)
            {
                Refine(lane + BitOperations.TrailingZeroCount(isOpen));
            }
        }

        T step = run.Step, top = run.Top;
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            PortableMath.Clamp<T>(T.Load(run.Origins + lane) + (T.Load(symbols + lane) * step), 0f, top).Store(levels + lane);
        }
    }

    /// <summary>Turns a symbol into its index: how far it lies beyond an end, and then its raw bits.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Refine(int lane)
    {
        int shift = 127 - (BitConverter.SingleToInt32Bits(run.Densities[lane]) >> 23);
        int symbol = float.ConvertToIntegerNative<int>(symbols[lane]), index = float.ConvertToIntegerNative<int>(indices[lane]);
        long whole = symbol;
        if (symbols[lane] == run.Lowest[lane] && symbol > 0)
        {
            whole -= coder.Number((uint)(symbol - (index >> shift)));
        }
        else if (symbols[lane] == run.Highest[lane] && symbol < (int)run.LastIndices[lane] >> shift)
        {
            whole += coder.Number((uint)((index >> shift) - symbol));
        }

        symbols[lane] = (whole << shift) + coder.Bits(shift, index & ((1 << shift) - 1));
    }
}
