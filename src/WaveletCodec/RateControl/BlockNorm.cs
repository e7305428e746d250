namespace WaveletCodec.RateControl;

/// <summary>The fourth root of the sum of a block's fourth powers.</summary>
internal readonly unsafe struct BlockNorm(float* block, nint stride, int lines, float* sums) : IKernel
{
    // Smaller squares would make denormal numbers, which are slow.
    private const float LeastSquare = 1e-15f;

    public static float Of(float* block, nint stride, int lines)
    {
        float* sums = Fence.Stack(stackalloc float[Kernel.Lanes]);
        Kernel.Run(new BlockNorm(block, stride, lines, sums));
        return MathF.Sqrt(MathF.Sqrt(LaneSums.Total(sums)));
    }

    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (int x = 0; x < Kernel.Lanes; x += T.Count)
        {
            T sum = default;
            for (nint line = 0; line < lines; line++)
            {
                T value = T.Load(block + (line * stride) + x), square = (value * value) + LeastSquare;
                sum += square * square;
            }

            sum.Store(sums + x);
        }
    }
}
