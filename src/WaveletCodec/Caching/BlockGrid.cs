using WaveletCodec.Container;
using WaveletCodec.Pipeline;

namespace WaveletCodec.Caching;

/// <summary>How a reduced picture is cut into the blocks that are decoded and cached as one.</summary>
/// <param name="Picture">The whole reduced picture.</param>
/// <param name="Side">A block's width and height.</param>
/// <param name="Offset">How much larger the first column and row of blocks are.</param>
internal readonly record struct BlockGrid(Region Picture, int Side, int Offset)
{
    /// <summary>
    /// Filters reach across the edges of tiles, so a block also costs the tiles around it. Blocks of four tiles a side that end in the middle
    /// of tiles decode 25 for every 16. They are smaller only where the cache could not hold a row of them.
    /// </summary>
    public static BlockGrid For(Header header, int reduce, int bytesPerPixel, long cacheBytes)
    {
        const int UsualSide = 2048, LeastSide = 512;
        Region picture = header.Image.Shrink(reduce);
        bool filtersCrossTiles = header.Wavelet is not null && (header.PreviewHalvings == 0 || reduce >= header.PreviewHalvings);

        // A bank that wraps around the picture's edges needs all of it for any part.
        int shift = filtersCrossTiles && header.Wavelet!.Decompose().Filter.IsPeriodic ? 24
            : filtersCrossTiles ? header.Wavelet!.TileShift + header.PreviewHalvings
            : Math.Max(header.Pixels!.PredictedShift ?? 0, header.Pixels.GraphicsShift ?? 0);
        long tileSide = Math.Max(1, (1L << shift) >> reduce);
        long side = filtersCrossTiles ? Math.Max(UsualSide, 4 * tileSide) : Math.Max(LeastSide, tileSide);
        long offset = filtersCrossTiles && tileSide >= LeastSide ? tileSide / 2 : 0;
        while (side > Math.Max(LeastSide, filtersCrossTiles ? 2 * tileSide : tileSide) && Math.Min(side + offset, picture.Height) * picture.Width * bytesPerPixel > cacheBytes)
        {
            side /= 2;
        }

        return new(picture, (int)Math.Min(side, 1 << 24), (int)Math.Min(offset, 1 << 24));
    }

    /// <summary>The blocks that an area touches.</summary>
    public IEnumerable<Region> Covering(Region area)
    {
        for (int row = Index(area.Y); row <= Index(area.Bottom - 1); row++)
        {
            for (int column = Index(area.X); column <= Index(area.Right - 1); column++)
            {
                yield return Integers.Between(Start(column), Start(row), Start(column + 1), Start(row + 1)).Intersect(Picture);
            }
        }
    }

    private int Index(int place) => Math.Max(0, place - Offset) / Side;

    private int Start(int index) => index == 0 ? 0 : Offset + (index * Side);
}
