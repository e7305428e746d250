namespace WaveletCodec.Transforms;

/// <summary>
/// For each window, two weighted sums of its lines, each added up from its first tap to its last. Neighbouring windows share most
/// of their lines, so they take turns on a few columns while those are in the first cache.
/// </summary>
internal readonly unsafe struct Convolution(FilterWindow* windows, int windowCount, int taps, int count) : IKernel
{
    // In floats.
    private const int CacheLine = 16, Ahead = 6 * CacheLine;

    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        // In locals, since the compiler would load the fields again after every store.
        FilterWindow* first = windows, end = first + windowCount;
        nint x = 0, length = taps, width = count;
        for (; x + (3 * T.Count) < width; x += 4 * T.Count)
        {
            if (windowCount > 1)
            {
                Prefetch<T>(end[-1].Lines, length, x + Ahead);
            }

            for (FilterWindow* window = first; window < end; window++)
            {
                SumFourVectors<T>(window, length, x);
            }
        }

        for (; x < width; x += T.Count)
        {
            for (FilterWindow* window = first; window < end; window++)
            {
                SumOneVector<T>(window, length, x);
            }
        }
    }

    // Down columns there are more rows than the processor follows by itself. The last window has those that no earlier call has read.
    [MethodImpl(Kernel.Inline)]
    private static void Prefetch<T>(float** lines, nint taps, nint x)
        where T : struct, IFloats<T>
    {
        for (nint tap = 0; tap < taps; tap++)
        {
            for (nint column = 0; column < 4 * T.Count; column += CacheLine)
            {
                Kernel.Prefetch(lines[tap] + x + column);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void SumOneVector<T>(FilterWindow* window, nint taps, nint x)
        where T : struct, IFloats<T>
    {
        T even = default, odd = default;
        for (nint tap = 0; tap < taps; tap++)
        {
            Add(T.Load(window->Lines[tap] + x), window->EvenTaps[tap], window->OddTaps[tap], ref even, ref odd);
        }

        window->Output.Store(x, even, odd);
    }

    // Four vectors share the loads of the taps and hide the latency of the additions.
    [MethodImpl(Kernel.Inline)]
    private static void SumFourVectors<T>(FilterWindow* window, nint taps, nint x)
        where T : struct, IFloats<T>
    {
        float** lines = window->Lines;
        float* evenTaps = window->EvenTaps, oddTaps = window->OddTaps;
        T even0 = default, even1 = default, even2 = default, even3 = default, odd0 = default, odd1 = default, odd2 = default, odd3 = default;
        for (nint tap = 0; tap < taps; tap++)
        {
            float* line = lines[tap] + x;
            T evenTap = evenTaps[tap], oddTap = oddTaps[tap];
            Add(T.Load(line), evenTap, oddTap, ref even0, ref odd0);
            Add(T.Load(line + T.Count), evenTap, oddTap, ref even1, ref odd1);
            Add(T.Load(line + (2 * T.Count)), evenTap, oddTap, ref even2, ref odd2);
            Add(T.Load(line + (3 * T.Count)), evenTap, oddTap, ref even3, ref odd3);
        }

        PairOutput destination = window->Output;
        destination.Store(x, even0, odd0);
        destination.Store(x + T.Count, even1, odd1);
        destination.Store(x + (2 * T.Count), even2, odd2);
        destination.Store(x + (3 * T.Count), even3, odd3);
    }

    [MethodImpl(Kernel.Inline)]
    private static void Add<T>(T value, T evenTap, T oddTap, ref T evenSum, ref T oddSum)
        where T : struct, IFloats<T>
    {
        evenSum += value * evenTap;
        oddSum += value * oddTap;
    }
}
