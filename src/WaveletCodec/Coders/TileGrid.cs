namespace WaveletCodec.Coders;

/// <summary>How a picture is cut into tiles that are coded apart, each with a chunk in each layer (format, section 3).</summary>
internal readonly record struct TileGrid(Region Image, int Shift, int Layers)
{
    /// <summary>A tile is two to this power high, as it is two to <see cref="Shift"/> wide. Only the wavelet's tiles can be oblong.</summary>
    public int HeightShift { get; init; } = Shift;

    public int Columns => Integers.ShiftUp(Image.Width, Shift);

    public int Rows => Integers.ShiftUp(Image.Height, HeightShift);

    public int Count => Columns * Rows;

    /// <summary>Chunks are in the order of their layers, and within one in reading order.</summary>
    public int Chunk(int layer, int tile) => (layer * Count) + tile;

    public Region Area(int tile)
    {
        (int x, int y) = ((tile % Columns) << Shift, (tile / Columns) << HeightShift);
        return new(x, y, Math.Min(1 << Shift, Image.Width - x), Math.Min(1 << HeightShift, Image.Height - y));
    }

    /// <summary>The columns and rows of the tiles that an area touches, if the picture was halved so often to give that area.</summary>
    public Region Touched(Region area, int halvings = 0)
    {
        (Region across, Region down) = (area.Shrink(Shift - halvings), area.Shrink(HeightShift - halvings));
        return new(across.X, down.Y, across.Width, down.Height);
    }

    /// <summary>The tiles that an area touches, in reading order.</summary>
    public IEnumerable<int> TilesOf(Region area)
    {
        (Region tiles, int columns) = (Touched(area), Columns);
        return Enumerable.Range(tiles.Y, tiles.Height).SelectMany(row => Enumerable.Range((row * columns) + tiles.X, tiles.Width));
    }
}

/// <summary>The tiles from <paramref name="First"/> to before <paramref name="End"/>, in reading order.</summary>
internal readonly record struct TileRange(int First, int End)
{
    public int Count => End - First;
}
