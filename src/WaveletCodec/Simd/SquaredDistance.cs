namespace WaveletCodec.Simd;

/// <summary>The sum of squared differences between two stretches of floats, which are equal in their padding.</summary>
internal readonly unsafe struct SquaredDistance(float* left, float* right, nint count, float* sums) : IKernel
{
    // A float adds only so many terms before it starts to lose the small ones.
    private const int LongestStretch = 1 << 12;

    public static double Of(float* left, float* right, nint count)
    {
        float* sums = Fence.Stack(stackalloc float[Kernel.Lanes]);
        double total = 0;
        for (nint start = 0; start < count; start += LongestStretch)
        {
            Kernel.Run(new SquaredDistance(left + start, right + start, Math.Min(LongestStretch, count - start), sums));
            total += LaneSums.Total(sums);
        }

        return total;
    }

    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < Kernel.Lanes; lane += T.Count)
        {
            T sum = default;
            for (nint x = 0; x < count; x += Kernel.Lanes)
            {
                T difference = T.Load(left + x + lane) - T.Load(right + x + lane);
                sum += difference * difference;
            }

            sum.Store(sums + lane);
        }
    }
}
