namespace WaveletCodec.Metrics;

/// <summary>SSIMULACRA 2's local mean: Charalampidis's (2016) sum of three cosines, in place of a Gaussian with a sigma of 1.5.</summary>
internal static unsafe class Window
{
    public const int Reach = 4, Span = (2 * Reach) + 1;

    /// <summary>Under this much variance in a window, an area counts as flat.</summary>
    public const float FlatVariance = 0.0009f;

    [MethodImpl(Kernel.Inline)]
    public static T Along<T>(float* at)
        where T : struct, IFloats<T> =>
        Weigh(T.Load(at), Pair<T>(at - 1, at + 1), Pair<T>(at - 2, at + 2), Pair<T>(at - 3, at + 3), Pair<T>(at - 4, at + 4));

    [MethodImpl(Kernel.Inline)]
    public static T Down<T>(float** rows, nint x)
        where T : struct, IFloats<T> =>
        Weigh(T.Load(rows[4] + x), Pair<T>(rows[3] + x, rows[5] + x), Pair<T>(rows[2] + x, rows[6] + x), Pair<T>(rows[1] + x, rows[7] + x), Pair<T>(rows[0] + x, rows[8] + x));

    [MethodImpl(Kernel.Inline)]
    private static T Pair<T>(float* before, float* after)
        where T : struct, IFloats<T> => T.Load(before) + T.Load(after);

    [MethodImpl(Kernel.Inline)]
    private static T Weigh<T>(T centre, T first, T second, T third, T fourth)
        where T : struct, IFloats<T> => (centre * 0.26462111f) + (first * 0.21292859f) + ((second * 0.10933537f) + (third * 0.036011115f)) + (fourth * 0.0094143678f);
}

/// <summary>Takes <see cref="Window"/> down nine rows. A row holds several lines, <paramref name="stride"/> apart.</summary>
internal readonly unsafe struct BlurDown(float** rows, float* blurred, int lines, nint stride, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint start = 0; start < lines * stride; start += stride)
        {
            for (nint x = start; x < start + count; x += T.Count)
            {
                Window.Down<T>(rows, x).Store(blurred + x);
            }
        }
    }
}
