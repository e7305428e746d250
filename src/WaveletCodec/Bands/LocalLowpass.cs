using WaveletCodec.Transforms;

namespace WaveletCodec.Bands;

/// <summary>
/// The lowpass image of each level, as context for that level's bands. It is synthesized from the tile alone, as if the tile
/// were the whole image, so that tiles decode apart (format, section 7).
/// </summary>
internal sealed unsafe class LocalLowpass(Arena arena, Decomposition shape, Region largestTile)
{
    private readonly LineFilter filter = new(arena, shape.Filter, largestTile.Width);
    private readonly Plane?[,] images = new Plane?[shape.Levels + 1, 3];

    public void Start(Band lowpass) => lowpass.CopyTo(Image(shape.Levels, lowpass.Channel));

    /// <summary>
    /// Makes a channel's image at a level, from the level above and the parents of this one's bands. The levels come in order,
    /// from the coarsest. Each row repeats its edge samples once.
    /// </summary>
    public Plane Make(TileLevel level, int channel)
    {
        Plane image = Image(level.Level, channel);
        Region size = level.Tile.Shrink(level.Level);
        if (level.Level < shape.Levels)
        {
            var bands = new BandSet(Image(level.Level + 1, channel), level.Bands[channel, 0].Parent, level.Bands[channel, 1].Parent, level.Bands[channel, 2].Parent);
            filter.Synthesize(bands, (size.Width, size.Height), 0, (size.Height + 1) / 2, image);
        }

        for (int y = 0; y < size.Height; y++)
        {
            Checkpoint.Pass();
            float* row = image.Row(y);
            (row[-1], row[size.Width]) = (row[0], row[size.Width - 1]);
        }

        return image;
    }

    private Plane Image(int level, int channel) => images[level, channel] ??= new Plane(arena, largestTile.Shrink(level));
}
