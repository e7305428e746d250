namespace WaveletCodec.Color;

/// <summary>
/// Multiplies three rows by a matrix on their way into a tile, where even and odd columns lie apart.
/// A tile's rows are short and far apart in the image, so the processor is told of the next one.
/// </summary>
internal readonly unsafe struct MixChannels<TValue>(TValue* firstRow, TValue* secondRow, TValue* thirdRow, RowTriple split, nint toOdd, nint toNextRow, float* matrix, int pairs) : IKernel
    where TValue : unmanaged
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < pairs; x += T.Count)
        {
            var (even0, odd0) = Fetch<T>(firstRow + (2 * x));
            var (even1, odd1) = Fetch<T>(secondRow + (2 * x));
            var (even2, odd2) = Fetch<T>(thirdRow + (2 * x));
            Mix(even0, even1, even2, split + x);
            Mix(odd0, odd1, odd2, split + (x + toOdd));
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void Mix<T>(T first, T second, T third, RowTriple target)
        where T : struct, IFloats<T>
    {
        ((first * matrix[0]) + (second * matrix[1]) + (third * matrix[2])).Store(target.First);
        ((first * matrix[3]) + (second * matrix[4]) + (third * matrix[5])).Store(target.Second);
        ((first * matrix[6]) + (second * matrix[7]) + (third * matrix[8])).Store(target.Third);
    }

    [MethodImpl(Kernel.Inline)]
    private (T Even, T Odd) Fetch<T>(TValue* values)
        where T : struct, IFloats<T>
    {
        Kernel.Prefetch(values + toNextRow);
        Kernel.Prefetch(values + toNextRow + T.Count);
        return T.Split(Narrow.Load<T, TValue>(values), Narrow.Load<T, TValue>(values + T.Count));
    }
}
