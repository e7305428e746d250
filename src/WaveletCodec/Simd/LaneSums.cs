namespace WaveletCodec.Simd;

/// <summary>Sums are kept in <see cref="Kernel.Lanes"/> parts at every vector width, so that they round the same way.</summary>
internal static unsafe class LaneSums
{
    public static float Total(float* parts)
    {
        float total = 0;
        for (int lane = 0; lane < Kernel.Lanes; lane += 4)
        {
            total += parts[lane] + parts[lane + 1] + (parts[lane + 2] + parts[lane + 3]);
        }

        return total;
    }
}
