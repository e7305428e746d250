namespace WaveletCodec.Coders;

/// <summary>How a picture is cut into square tiles that are coded apart, each with a chunk in each layer (format, section 3).</summary>
internal readonly record struct TileGrid(Region Image, int Shift, int Layers)
{
    public int Columns => Integers.ShiftUp(Image.Width, Shift);

    public int Rows => Integers.ShiftUp(Image.Height, Shift);

    public int Count => Columns * Rows;

    /// <summary>Chunks are in the order of their layers, and within one in reading order.</summary>
    public int Chunk(int layer, int tile) => (layer * Count) + tile;

    public Region Area(int tile) => new Region(tile % Columns, tile / Columns, 1, 1).Enlarge(Shift, Image);

    /// <summary>The tiles that an area touches, in reading order.</summary>
    public IEnumerable<int> TilesOf(Region area)
    {
        (Region tiles, int columns) = (area.Shrink(Shift), Columns);
        return Enumerable.Range(tiles.Y, tiles.Height).SelectMany(row => Enumerable.Range((row * columns) + tiles.X, tiles.Width));
    }
}

/// <summary>The tiles from <paramref name="First"/> to before <paramref name="End"/>, in reading order.</summary>
internal readonly record struct TileRange(int First, int End)
{
    public int Count => End - First;
}
