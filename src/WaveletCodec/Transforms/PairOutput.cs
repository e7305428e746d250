namespace WaveletCodec.Transforms;

/// <summary>Where a filter's two outputs go: to a row each, or in turns to one row.</summary>
internal readonly unsafe struct PairOutput(float* even, float* odd)
{
    public static PairOutput Interleaved(float* row) => new(row, null);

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
