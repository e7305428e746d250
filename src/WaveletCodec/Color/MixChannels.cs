namespace WaveletCodec.Color;

/// <summary>
/// Multiplies three rows by a matrix on their way into a tile, where even and odd columns lie apart.
/// A tile's rows are short and far apart in the image, so the processor is told of the next one.
/// </summary>
internal readonly unsafe struct MixChannels(RowTriple natural, RowTriple split, nint toOdd, nint toNextRow, float* matrix, int pairs) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < pairs; x += T.Count)
        {
            RowTriple here = natural + (2 * x);
            Prefetch(here + toNextRow);
            Prefetch(here + toNextRow + T.Count);
            var (even0, odd0) = T.Split(T.Load(here.First), T.Load(here.First + T.Count));
            var (even1, odd1) = T.Split(T.Load(here.Second), T.Load(here.Second + T.Count));
            var (even2, odd2) = T.Split(T.Load(here.Third), T.Load(here.Third + T.Count));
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
    private static void Prefetch(RowTriple rows)
    {
        Kernel.Prefetch(rows.First);
        Kernel.Prefetch(rows.Second);
        Kernel.Prefetch(rows.Third);
    }
}
