using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling;

/// <summary>A lowpass band's indices, which an encoder gets by plain rounding.</summary>
internal readonly unsafe struct LowpassGrid : IGrid
{
    private readonly Band band;
    private readonly float* indices;

    public LowpassGrid(Band band, bool isEncoder)
    {
        this.band = band;
        indices = band.Quantized;
        float* exact = isEncoder ? band.Exact : null;
        for (int y = 0; isEncoder && y < Height; y++)
        {
            for (int x = 0; x < Width; x++)
            {
                this[x, y] = Math.Clamp(MathF.Round(exact[band.Planes.Offset(x, y)]), 1 - Codes.LargestIndex, Codes.LargestIndex - 1);
            }
        }
    }

    public int Width => band.Width;

    public int Height => band.Height;

    public ref float this[int x, int y] => ref indices[band.Planes.Offset(x, y)];
}
