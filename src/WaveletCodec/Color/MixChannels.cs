namespace WaveletCodec.Color;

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
        var mixer = new Mixer<T>(matrix);
        for (nint x = 0; x < pairs; x += T.Count)
        {
            RowTriple here = natural + (2 * x);
            Prefetch(here + toNextRow);
            Prefetch(here + toNextRow + T.Count);
            if (isInward)
            {
                mixer.MixInward(here, split + x, toOdd);
            }
            else
            {
                mixer.MixOutward(split + x, toOdd, here);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Prefetch(RowTriple rows)
    {
        Kernel.Prefetch(rows.First);
        Kernel.Prefetch(rows.Second);
        Kernel.Prefetch(rows.Third);
    }
}
