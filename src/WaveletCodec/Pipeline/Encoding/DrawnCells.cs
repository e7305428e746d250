using WaveletCodec.Coders;
using WaveletCodec.Coders.Graphics;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Gathers the cells that are drawn until their graphics tiles, which are far larger, are complete. A photograph takes no memory here.</summary>
/// <param name="image">The picture.</param>
/// <param name="tiles">Takes the chunks.</param>
/// <param name="settings">How to code them.</param>
/// <param name="workers">The threads.</param>
internal sealed class DrawnCells(ImageInfo image, PixelTiles tiles, GraphicsSettings settings, Workers workers) : IDisposable
{
    private readonly int height = Math.Min(image.Height, Batching.PixelRows(tiles.Grid.Shift, image.Width, image.Layout, workers));
    private readonly List<Region> cells = [];
    private PooledPixels? memory;
    private int top;

    /// <summary>Takes a cell's pixels. Cells come in reading order.</summary>
    public void Add(Region cell, PixelView pixels)
    {
        if (cell.Y >= top + height)
        {
            Flush();
            top = cell.Y / height * height;
        }

        memory ??= new PooledPixels(image.Width, height, image.Layout.InFileOrder);
        pixels.CopyRowsTo(Pixels(cell));
        cells.Add(cell);
    }

    /// <summary>Codes the tiles of the cells that wait.</summary>
    public void Flush()
    {
        TileGrid grid = tiles.Grid;
        IGrouping<int, Region>[] groups = [.. cells.GroupBy(cell => grid.TilesOf(cell).First()).OrderByDescending(group => group.Count())];
        workers.ForEach(groups.Length, (item, _) =>
        {
            using var arena = new Arena();
            Region tile = grid.Area(groups[item].Key);
            ReadOnlySpan<byte> holes = Holes(arena, tile, groups[item]);
            byte[] exact = GraphicsCoder.Encode(Pixels(tile).View, settings with { MaxError = 0 }, holes, workers.Cancellation);
            if (settings.MaxError == 0)
            {
                tiles.Add(groups[item].Key, exact);
                return;
            }

            tiles.AddSmaller(groups[item].Key, GraphicsCoder.Encode(Pixels(tile).View, settings, holes, workers.Cancellation), exact);
        });
        cells.Clear();
    }

    public void Dispose() => memory?.Dispose();

    // The pixels of the other cells are holes, which the coder does not read.
    private static unsafe ReadOnlySpan<byte> Holes(Arena arena, Region tile, IEnumerable<Region> drawn)
    {
        if (drawn.Sum(cell => cell.Width * cell.Height) == tile.Width * tile.Height)
        {
            return [];
        }

        var holes = new Span<byte>(arena.Allocate<byte>(tile.Width * tile.Height), tile.Width * tile.Height);
        holes.Fill(1);
        foreach (Region cell in drawn)
        {
            for (int y = cell.Y; y < cell.Bottom; y++)
            {
                holes.Slice(((y - tile.Y) * tile.Width) + cell.X - tile.X, cell.Width).Clear();
            }
        }

        return holes;
    }

    private PixelBuffer Pixels(Region area) => memory!.Buffer.Crop(area with { Y = area.Y - top });
}
