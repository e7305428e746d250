using WaveletCodec.Transforms;

namespace WaveletCodec.Tiles;

/// <summary>One thread's memory for one level of a tile, or for its lowpass band, reused from tile to tile.</summary>
internal sealed unsafe class TileLevel
{
    private readonly Decomposition shape;
    private readonly bool isLowpass;
    private Region tile;

    public TileLevel(Arena arena, Decomposition shape, Region largestTile, int level, int channels, bool isLowpass = false)
    {
        (this.shape, Level, this.isLowpass) = (shape, level, isLowpass);
        Halvings = shape.IsPyramid && !isLowpass ? level - 1 : level;
        Region size = largestTile.Shrink(Halvings);
        Planes = new LevelPlanes(arena, size.Width, size.Height);
        Bands = new Band[channels, isLowpass ? 1 : shape.Bands];
        for (int channel = 0; channel < channels; channel++)
        {
            for (int index = 0; index < BandCount; index++)
            {
                Bands[channel, index] = new Band
                {
                    Planes = Planes,
                    Level = level,
                    Channel = channel,
                    Index = index,
                    Blocks = new BlockMap(size.Width, size.Height),
                    Parent = new Plane(arena, (size.Width + 1) / 2, isLowpass ? 0 : Integers.RoundUp(size.Height, BlockMap.Height) / 2),
                    Earlier = (index > 0 ? Bands[channel, index - 1].Blocks : null, channel > 0 ? Bands[channel - 1, index].Blocks : null),
                };
            }
        }
    }

    public int Level { get; }

    /// <summary>How often the image was halved to give the size of these bands.</summary>
    public int Halvings { get; }

    public LevelPlanes Planes { get; }

    /// <summary>By channel in the group, and then orientation.</summary>
    public Band[,] Bands { get; }

    public int BandCount => Bands.GetLength(1);

    /// <summary>Where a band of the current tile lies in the whole image's band.</summary>
    public Region Area(int band) => isLowpass ? tile.Shrink(Level) : shape.Band(tile, Level, band);

    /// <summary>The plane of the whole image to which a band belongs.</summary>
    public Plane PlaneIn(Coefficients image, int channel, int band) => isLowpass ? image.Lowpass(channel) : image.Detail(Level, channel, band);

    public void MoveTo(Region area)
    {
        // A smaller tile would find a larger one's values where it must see zeros.
        bool isResized = !tile.IsEmpty && (area.Width != tile.Width || area.Height != tile.Height);
        tile = area;
        foreach (Band band in Bands)
        {
            (band.Width, band.Height) = (Area(band.Index).Width, Area(band.Index).Height);
            if (isResized)
            {
                band.Parent.Clear();
            }
        }

        if (isResized)
        {
            Planes.Clear(Content.Exact);
            Planes.Clear(Content.Lowpass);
        }
    }
}
