using WaveletCodec.Bands;

namespace WaveletCodec.Quantization;

/// <summary>Finds the blocks of a band that stand out enough from the dead zone to be worth their flag and their time.</summary>
internal static unsafe class BlockEnergy
{
    /// <summary>Makes active each block whose <see cref="Excess"/> is more than <paramref name="least"/>.</summary>
    public static void Mark<T>(Band band, float threshold, float least)
        where T : struct, IFloats<T>
    {
        float* exact = band.Exact;
        for (int row = 0; row < band.Blocks.Rows; row++)
        {
            Checkpoint.Pass();
            int lines = 2 * Math.Min(BlockMap.Height, band.Height - (row * BlockMap.Height));
            for (int column = 0; column < band.Blocks.Columns; column++)
            {
                float* block = exact + band.Planes.Offset(column * BlockMap.Width, row * BlockMap.Height);
                band.Blocks[column, row] = Excess<T>(block, band.Planes.HalfStride, lines, threshold) > least;
            }
        }
    }

    /// <summary>By how much the squares of a block's coefficients pass that of a threshold, in all.</summary>
    [MethodImpl(Kernel.Hot)]
    public static float Excess<T>(float* block, nint stride, int lines, float threshold)
        where T : struct, IFloats<T>
    {
        float* sums = Fence.Stack(stackalloc float[Kernel.Lanes]);
        T floor = threshold * threshold;
        for (int x = 0; x < Kernel.Lanes; x += T.Count)
        {
            T sum = default;
            for (nint line = 0; line < lines; line++)
            {
                T value = T.Load(block + (line * stride) + x);
                sum += T.Max((value * value) - floor, 0f);
            }

            sum.Store(sums + x);
        }

        return LaneSums.Total(sums);
    }
}
