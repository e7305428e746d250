namespace WaveletCodec.Simd;

internal static unsafe class Constants
{
    /// <summary>Loads from a span of literals.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T Load<T>(ReadOnlySpan<float> literals, int start)
        where T : struct, IFloats<T> => T.Load(Fence.Literal(literals, start, T.Count));
}
