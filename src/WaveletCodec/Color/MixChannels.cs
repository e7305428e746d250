namespace WaveletCodec.Color;

/// <summary>One row in each of three channels.</summary>
internal readonly unsafe struct RowTriple(float* first, float* second, float* third)
{
    public float* First { get; } = first;

    public float* Second { get; } = second;

    public float* Third { get; } = third;
}

/// <summary>
/// Multiplies three rows by a matrix on their way into a tile, where even and odd columns lie apart, or on their way out.
/// A tile's rows are short and far apart in the image, so the processor is told of the next one.
/// </summary>
internal readonly unsafe struct MixChannels(RowTriple natural, RowTriple split, nint toOdd, nint toNextRow, float* matrix, int pairs, bool isInward) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < pairs; x += T.Count)
        {
            Prefetch((2 * x) + toNextRow);
            Prefetch((2 * x) + T.Count + toNextRow);
            if (isInward)
            {
                var (even0, odd0) = T.Split(T.Load(natural.First + (2 * x)), T.Load(natural.First + (2 * x) + T.Count));
                var (even1, odd1) = T.Split(T.Load(natural.Second + (2 * x)), T.Load(natural.Second + (2 * x) + T.Count));
                var (even2, odd2) = T.Split(T.Load(natural.Third + (2 * x)), T.Load(natural.Third + (2 * x) + T.Count));
                Mix(even0, even1, even2, split, x);
                Mix(odd0, odd1, odd2, split, x + toOdd);
            }
            else
            {
                var (left0, right0) = T.Merge(T.Load(split.First + x), T.Load(split.First + x + toOdd));
                var (left1, right1) = T.Merge(T.Load(split.Second + x), T.Load(split.Second + x + toOdd));
                var (left2, right2) = T.Merge(T.Load(split.Third + x), T.Load(split.Third + x + toOdd));
                Mix(left0, left1, left2, natural, 2 * x);
                Mix(right0, right1, right2, natural, (2 * x) + T.Count);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void Prefetch(nint x)
    {
        Kernel.Prefetch(natural.First + x);
        Kernel.Prefetch(natural.Second + x);
        Kernel.Prefetch(natural.Third + x);
    }

    [MethodImpl(Kernel.Inline)]
    private void Mix<T>(T first, T second, T third, in RowTriple target, nint x)
        where T : struct, IFloats<T>
    {
        ((first * matrix[0]) + (second * matrix[1]) + (third * matrix[2])).Store(target.First + x);
        ((first * matrix[3]) + (second * matrix[4]) + (third * matrix[5])).Store(target.Second + x);
        ((first * matrix[6]) + (second * matrix[7]) + (third * matrix[8])).Store(target.Third + x);
    }
}
