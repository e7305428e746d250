namespace WaveletCodec.Transforms;

/// <summary>The 5/3 bank as integer lifting on five lines. Floats hold these integers exactly.</summary>
internal readonly unsafe struct Lifting(float** lines, bool isForward, PairOutput destination, int count) : IKernel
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
                destination.Store(x, middle + Update(before, after), after);
            }
            else
            {
                T before = second - Update(first, middle), after = fourth - Update(middle, fifth);
                destination.Store(x, before, middle + Predict(before, after));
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
