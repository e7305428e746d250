using WaveletCodec.Color;
using WaveletCodec.Transforms;

namespace WaveletCodec.Perception;

/// <summary>A tile's first group of channels at a quarter of its size, and the two levels of detail that this leaves out.</summary>
internal sealed unsafe class Overview(Arena arena, Coefficients source, PixelLayout layout, int widestTile)
{
    public const int Level = Coefficients.OverviewLevel;

    private readonly ChannelGroup group = ChannelGroup.Of(layout)[0];
    private readonly Plane scratch = new(arena, widestTile, 3);

    public int Channels => group.Count;

    /// <summary>A value of <see cref="Row"/> times this, plus <see cref="Grey"/>, runs from 0 for black to 1 for white.</summary>
    public float Scale { get; } = 1f / layout.Range / (1 << Level);

    public float Grey { get; } = (float)((layout.Range + 1) / 2) / layout.Range;

    public Region Tile { get; set; }

    public Region Area => Tile.Shrink(Level);

    /// <summary>A row of the small picture, counted within the tile. Past its end lie other values.</summary>
    public RowTriple Row(int y)
    {
        var (first, second, third) = group.Triple;
        return new(At(first), At(second), At(third));

        float* At(int channel) => source.Overview![channel].At(Area.X, Area.Y + y);
    }

    /// <summary>A row of a band, with zeros past the band's end. It is good until the next call.</summary>
    public RowTriple Detail(int level, int band, int y)
    {
        for (int channel = 0; channel < group.Count; channel++)
        {
            Detail(level, band, y, channel);
        }

        var (first, second, third) = group.Triple;
        return new(scratch.Row(first), scratch.Row(second), scratch.Row(third));
    }

    /// <summary>The same for one channel.</summary>
    public float* Detail(int level, int band, int y, int channel)
    {
        Region part = source.Shape.Band(Tile, level, band);
        int width = y < part.Height ? part.Width : 0;
        var row = new Span<float>(scratch.Row(channel), Integers.RoundUp(part.Width + 2, 2 * Kernel.Lanes));
        if (width > 0)
        {
            source.Rows(level, channel, band).Read(part.X, part.Y + y, row[..width]);
        }

        row[width..].Clear();
        return scratch.Row(channel);
    }
}
