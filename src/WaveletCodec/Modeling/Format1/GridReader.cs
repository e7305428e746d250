using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Reads a small grid of integers, such as the lowpass band, each from its neighbours and the errors made on those (format, section 4).</summary>
internal sealed unsafe class GridReader(Arena arena)
{
    private readonly SymbolTables table = new(arena, 1);
    private float[] errors = [];

    [MethodImpl(Kernel.Hot)]
    public void Read<T, TGrid>(ref RangeDecoder decoder, TGrid grid)
        where T : struct, IFloats<T>
        where TGrid : IGrid
    {
        errors = errors.Length < grid.Width ? new float[grid.Width] : errors;
        float recent = 0;
        for (int y = 0; y < grid.Height; y++)
        {
            Checkpoint.Pass();
            for (int x = 0; x < grid.Width; x++)
            {
                int next = Math.Min(x + 1, grid.Width - 1), index;
                float left = x > 0 ? grid[x - 1, y] : y > 0 ? grid[0, y - 1] : 0, above = y > 0 ? grid[x, y - 1] : left;
                float corner = x > 0 && y > 0 ? grid[x - 1, y - 1] : above, mean = Math.Clamp(left + above - corner, Math.Min(left, above), Math.Max(left, above));
                if (x + y == 0)
                {
                    (decoder, int folded) = RangeCodes.Golomb(decoder, 4);
                    index = Math.Clamp((folded >> 1) ^ -(folded & 1), -Codes.LargestIndex, Codes.LargestIndex);
                    recent = (Math.Abs(index) * 0.125f) + 2;
                    errors.AsSpan(0, grid.Width).Fill(recent);
                }
                else
                {
                    float expected = y == 0 ? recent : (recent * 0.5f) + ((errors[Math.Max(x - 1, 0)] + errors[x] + errors[x] + errors[next]) * 0.125f);
                    index = Read<T>(ref decoder, Math.Clamp(mean, -IndexBins.LargestMean, IndexBins.LargestMean), expected);
                    errors[x] = Math.Abs(index - mean);
                    recent += (errors[x] - recent) * 0.125f;
                }

                grid[x, y] = decoder.IsExhausted ? mean : index;
            }
        }
    }

    private int Read<T>(ref RangeDecoder decoder, float mean, float expectedError)
        where T : struct, IFloats<T>
    {
        float scale = (expectedError * 0.3125f) + 0.03125f;
        var (shift, width, centre) = IndexBins.Place<OneFloat>(mean, PortableMath.Log2(scale) + 0.5f);
        IndexBins.FillTable<T>(table[0], new Mixture<T>(mean, 1 / scale, 0.3125f / scale, 0.25f), centre.Value, width.Value, 0f, 0f);
        return IndexBins.Read<T>(ref decoder, table[0], (int)centre.Value, (int)shift.Value);
    }
}
