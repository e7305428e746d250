namespace WaveletCodec.Container;

/// <summary>
/// How coefficients are cut into chunks. The transform runs over the whole image, so that there are no seams; only the entropy
/// coding is by tile. Each tile has a chunk in each layer: the three finest levels are a layer each, and layer 0 has the rest.
/// </summary>
internal readonly record struct TileGrid(Region Image, int Shift, int Levels)
{
    public int Columns => Integers.ShiftUp(Image.Width, Shift);

    public int Rows => Integers.ShiftUp(Image.Height, Shift);

    public int Count => Columns * Rows;

    public int Layers => Math.Min(Levels, 3) + 1;

    public int LayerOf(int level) => Math.Max(0, Layers - level);

    /// <summary>The coarsest level in a layer; the lowpass band counts as one past the last.</summary>
    public int CoarsestLevelOf(int layer) => layer == 0 ? Levels + 1 : Layers - layer;

    /// <summary>Chunks are in the order of their layers, and within one in reading order.</summary>
    public int Chunk(int layer, int tile) => (layer * Count) + tile;

    public Region Area(int tile) => new Region(tile % Columns, tile / Columns, 1, 1).Enlarge(Shift, Image);
}
