namespace WaveletCodec.Coders.Graphics;

/// <summary>Says which colours may stand for a tile's pixels. The format knows nothing of this: it codes exactly what is chosen here.</summary>
internal abstract class Approximation(PixelView tile, Palette palette)
{
    private (int X, int Y) place = (-1, -1);

    protected Palette Palette => palette;

    /// <summary>The samples of the pixel that was last asked about.</summary>
    protected int[] Wanted { get; } = new int[palette.Channels];

    /// <summary>Null for an exact tile.</summary>
    public static Approximation? For(PixelView tile, Palette palette, GraphicsSettings settings) =>
        tile.Layout.IsWide ? null
        : settings.Slack > 0 ? new Likeness(tile, palette, settings)
        : settings.MaxError > 0 ? new ErrorBound(tile, palette, settings.MaxError) : null;

    public bool Accepts(int x, int y, uint color, bool isHole)
    {
        MoveTo(x, y);
        for (int channel = palette.FirstOfHole; isHole && channel < palette.Channels; channel++)
        {
            if (palette.Sample(color, channel) != Wanted[channel])
            {
                return false;
            }
        }

        return isHole || IsClose(color);
    }

    /// <summary>A value for a sample that is cheap to code after this prediction. A pixel's lead channel must be asked for first.</summary>
    public int Sample(int x, int y, int channel, int predicted, bool isHole)
    {
        MoveTo(x, y);
        return isHole ? Wanted[channel] : Math.Clamp(Choose(channel, predicted), palette.Lowest, palette.Highest);
    }

    /// <summary>The value that is nearest to the wanted one among those a whole number of steps from an origin.</summary>
    protected static int Snap(int wanted, int origin, int step) =>
        origin + (Math.Sign(wanted - origin) * ((Math.Abs(wanted - origin) + ((step - 1) / 2)) / step) * step);

    protected virtual void Look(in TilePixels pixels, int x, int y)
    {
    }

    protected abstract bool IsClose(uint color);

    protected abstract int Choose(int channel, int predicted);

    private void MoveTo(int x, int y)
    {
        if (place != (x, y))
        {
            var pixels = new TilePixels(tile, palette);
            for (int channel = 0, here = pixels.At(x, y); channel < Wanted.Length; channel++)
            {
                Wanted[channel] = pixels.Sample(here, channel);
            }

            Look(pixels, x, y);
            place = (x, y);
        }
    }
}
