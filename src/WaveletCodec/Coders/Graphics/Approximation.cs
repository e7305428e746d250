using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>Says which colours may stand for a row's pixels. The format knows nothing of this: it codes exactly what is chosen here.</summary>
internal sealed unsafe class Approximation(Arena arena, PixelView tile, Palette palette, GraphicsSettings settings)
{
    private readonly int* samples = arena.Allocate<int>((long)tile.Width * palette.Channels);
    private readonly int tolerance = Math.Min(settings.MaxError, ushort.MaxValue);

    public void Load(int y, ReadOnlySpan<byte> pixels)
    {
        for (int index = 0; index < tile.Width * palette.Channels; index++)
        {
            samples[index] = palette.Sample(pixels, index);
        }
    }

    public bool IsClose(int x, uint color, bool isHole)
    {
        int* wanted = samples + (x * palette.Channels);
        for (int channel = 0; channel < palette.Channels; channel++)
        {
            if (Size(palette.Sample(color, channel) - wanted[channel]) > (isHole ? 0 : tolerance))
            {
                return false;
            }
        }

        return true;
    }

    public int Choose(int x, int channel, int predicted, bool isHole)
    {
        int wanted = samples[(x * palette.Channels) + channel], step = isHole ? 1 : (2 * tolerance) + 1;
        int steps = (Size(wanted - predicted) + (step / 2)) / step;
        return Math.Clamp(predicted + (Math.Sign(wanted - predicted) * steps * step), palette.Lowest, palette.Highest);
    }
}
