namespace WaveletCodec.Transforms;

/// <summary>Where a filter's two outputs go: to a row each, or in turns to one row.</summary>
internal readonly unsafe struct PairTarget(float* even, float* odd)
{
    public static PairTarget Interleaved(float* row) => new(row, null);

    [MethodImpl(Kernel.Inline)]
    public void Store<T>(nint x, T evenValue, T oddValue)
        where T : struct, IFloats<T>
    {
        if (odd is null)
        {
            var (first, second) = T.Merge(evenValue, oddValue);
            first.Store(even + (2 * x));
            second.Store(even + (2 * x) + T.Count);
        }
        else
        {
            evenValue.Store(even + x);
            oddValue.Store(odd + x);
        }
    }
}

/// <summary>Two weighted sums of the same lines, each added up from its first tap to its last.</summary>
internal readonly unsafe struct Convolution(float** lines, float* evenTaps, float* oddTaps, int taps, PairTarget target, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        // In locals, since the compiler would load the fields again at every tap.
        float** inputs = lines;
        float* evenWeights = evenTaps, oddWeights = oddTaps;
        nint x = 0, length = taps;

        // Four vectors at a time share the loads of the taps and hide the latency of the additions.
        for (; x + (3 * T.Count) < count; x += 4 * T.Count)
        {
            T even0 = default, even1 = default, even2 = default, even3 = default, odd0 = default, odd1 = default, odd2 = default, odd3 = default;
            for (nint tap = 0; tap < length; tap++)
            {
                float* line = inputs[tap] + x;
                T evenTap = evenWeights[tap], oddTap = oddWeights[tap];
                Add(T.Load(line), evenTap, oddTap, ref even0, ref odd0);
                Add(T.Load(line + T.Count), evenTap, oddTap, ref even1, ref odd1);
                Add(T.Load(line + (2 * T.Count)), evenTap, oddTap, ref even2, ref odd2);
                Add(T.Load(line + (3 * T.Count)), evenTap, oddTap, ref even3, ref odd3);
            }

            target.Store(x, even0, odd0);
            target.Store(x + T.Count, even1, odd1);
            target.Store(x + (2 * T.Count), even2, odd2);
            target.Store(x + (3 * T.Count), even3, odd3);
        }

        for (; x < count; x += T.Count)
        {
            T evenSum = default, oddSum = default;
            for (nint tap = 0; tap < taps; tap++)
            {
                Add(T.Load(lines[tap] + x), evenTaps[tap], oddTaps[tap], ref evenSum, ref oddSum);
            }

            target.Store(x, evenSum, oddSum);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Add<T>(T value, T evenTap, T oddTap, ref T evenSum, ref T oddSum)
        where T : struct, IFloats<T>
    {
        evenSum += value * evenTap;
        oddSum += value * oddTap;
    }
}

/// <summary>The 5/3 bank as integer lifting on five lines. Floats hold these integers exactly.</summary>
internal readonly unsafe struct Lifting(float** lines, bool isForward, PairTarget target, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < count; x += T.Count)
        {
            T first = T.Load(lines[0] + x), second = T.Load(lines[1] + x), middle = T.Load(lines[2] + x);
            T fourth = T.Load(lines[3] + x), fifth = T.Load(lines[4] + x);
            if (isForward)
            {
                T before = second - Predict(first, middle), after = fourth - Predict(middle, fifth);
                target.Store(x, middle + Update(before, after), after);
            }
            else
            {
                T before = second - Update(first, middle), after = fourth - Update(middle, fifth);
                target.Store(x, before, middle + Predict(before, after));
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Predict<T>(T left, T right)
        where T : struct, IFloats<T> => T.Floor((left + right) * 0.5f);

    [MethodImpl(Kernel.Inline)]
    private static T Update<T>(T left, T right)
        where T : struct, IFloats<T> => T.Floor((left + right + 2f) * 0.25f);
}
