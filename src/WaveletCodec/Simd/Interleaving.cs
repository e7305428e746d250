namespace WaveletCodec.Simd;

/// <summary>Deals a row's samples out to its even and odd columns, and scales them.</summary>
internal readonly unsafe struct SplitRow<TValue>(TValue* row, float* even, float* odd, int pairs, float scale = 1) : IKernel
    where TValue : unmanaged
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        T factor = scale;
        for (nint x = 0; x < pairs; x += T.Count)
        {
            var (first, second) = T.Split(Narrow.Load<T, TValue>(row + (2 * x)) * factor, Narrow.Load<T, TValue>(row + (2 * x) + T.Count) * factor);
            first.Store(even + x);
            second.Store(odd + x);
        }
    }
}

/// <summary>Undoes <see cref="SplitRow{TValue}"/>, and scales.</summary>
internal readonly unsafe struct MergeRow(float* even, float* odd, float* row, int pairs, float scale = 1) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        T factor = scale;
        for (nint x = 0; x < pairs; x += T.Count)
        {
            var (first, second) = T.Merge(T.Load(even + x) * factor, T.Load(odd + x) * factor);
            first.Store(row + (2 * x));
            second.Store(row + (2 * x) + T.Count);
        }
    }
}
