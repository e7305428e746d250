using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling;

/// <summary>Codes a small grid of integers, such as the lowpass band, each from its neighbours and the errors made on those (format, section 4).</summary>
internal sealed unsafe class GridCoder(Arena arena)
{
    private readonly SymbolTables table = new(arena, 1);
    private float[] errors = [];

    [MethodImpl(Kernel.Hot)]
    public void Code<TCoder, T, TGrid>(ref TCoder coder, TGrid grid)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
        where TGrid : IGrid
    {
        errors = errors.Length < grid.Width ? new float[grid.Width] : errors;
        float recent = 0;
        for (int y = 0; y < grid.Height; y++)
        {
            for (int x = 0; x < grid.Width; x++)
            {
                int next = Math.Min(x + 1, grid.Width - 1), index = (int)grid[x, y];
                float left = x > 0 ? grid[x - 1, y] : y > 0 ? grid[0, y - 1] : 0, above = y > 0 ? grid[x, y - 1] : left;
                float corner = x > 0 && y > 0 ? grid[x - 1, y - 1] : above, mean = Math.Clamp(left + above - corner, Math.Min(left, above), Math.Max(left, above));
                if (x + y == 0)
                {
                    (coder, int folded) = Codes.Golomb(coder, 4, (index << 1) ^ (index >> 31));
                    index = Math.Clamp((folded >> 1) ^ -(folded & 1), -Codes.LargestIndex, Codes.LargestIndex);
                    recent = (Math.Abs(index) * 0.125f) + 2;
                    errors.AsSpan(0, grid.Width).Fill(recent);
                }
                else
                {
                    float expected = y == 0 ? recent : (recent * 0.5f) + ((errors[Math.Max(x - 1, 0)] + errors[x] + errors[x] + errors[next]) * 0.125f);
                    index = Code<TCoder, T>(ref coder, Math.Clamp(mean, -IndexBins.LargestMean, IndexBins.LargestMean), expected, index);
                    errors[x] = Math.Abs(index - mean);
                    recent += (errors[x] - recent) * 0.125f;
                }

                grid[x, y] = coder.IsExhausted ? mean : index;
            }
        }
    }

    private int Code<TCoder, T>(ref TCoder coder, float mean, float expectedError, int index)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        float scale = (expectedError * 0.3125f) + 0.03125f;
        var (shift, width, centre) = IndexBins.Place<OneFloat>(mean, PortableMath.Log2(scale) + 0.5f);
        IndexBins.FillTable<T>(table[0], new Mixture<T>(mean, 1 / scale, 0.3125f / scale, 0.25f), centre.Value, width.Value, 0f, 0f);
        return IndexBins.Code<TCoder, T>(ref coder, table[0], (int)centre.Value, (int)shift.Value, index);
    }
}
