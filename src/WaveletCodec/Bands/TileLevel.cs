using WaveletCodec.Transforms;

namespace WaveletCodec.Bands;

/// <summary>One thread's memory for one level of a tile, or for its lowpass band, reused from tile to tile.</summary>
internal sealed unsafe class TileLevel
{
    private readonly Decomposition shape;
    private readonly bool isLowpass;
    private readonly Band[] inOrder;

    public TileLevel(Arena arena, Decomposition shape, Region largestTile, int level, int channels, bool isLowpass = false)
    {
        (this.shape, Level, this.isLowpass) = (shape, level, isLowpass);
        Halvings = isLowpass ? level : shape.Halvings(level);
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

        inOrder = [.. Bands.Cast<Band>()];
    }

    /// <summary>The current tile, in pixels.</summary>
    public Region Tile { get; private set; }

    public int Level { get; }

    /// <summary>How often the image was halved to give the size of these bands.</summary>
    public int Halvings { get; }

    public LevelPlanes Planes { get; }

    /// <summary>By channel in the group, and then orientation.</summary>
    public Band[,] Bands { get; }

    public int BandCount => Bands.GetLength(1);

    /// <summary>The bands of a group of so many channels, in coding order.</summary>
    public ReadOnlySpan<Band> Of(int channels) => inOrder.AsSpan(0, channels * BandCount);

    /// <summary>Where a band of the current tile lies in the whole image's band.</summary>
    public Region Area(int band) => isLowpass ? Tile.Shrink(Level) : shape.Band(Tile, Level, band);

    /// <summary>The plane of the whole image to which a band belongs.</summary>
    public BandRows RowsIn(Coefficients image, int channel, int band) => isLowpass ? BandRows.Of(image.Lowpass(channel)) : image.Rows(Level, channel, band);

    public void MoveTo(Region area)
    {
        // A smaller tile would find a larger one's values where it must see zeros.
        bool isResized = !Tile.IsEmpty && (area.Width != Tile.Width || area.Height != Tile.Height);
        Tile = area;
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
            Planes.Clear(PlaneKind.Exact);
            Planes.Clear(PlaneKind.Lowpass);
        }
    }
}
