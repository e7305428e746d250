using WaveletCodec.Coders;
using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Decodes one tile's chunk over what its pixels hold already. A cut chunk leaves the rows that it lacks as they are.</summary>
internal delegate void PixelTileDecoder(ReadOnlySpan<byte> chunk, bool isCut, PixelBuffer tile);

/// <summary>Lays one kind of pixel tiles over the picture under them, a few rows of tiles at a time (format, section 3).</summary>
/// <param name="plan">The tiles, and the area that is wanted.</param>
/// <param name="under">The picture that shows where a chunk is empty or lost.</param>
/// <param name="chunks">The tiles' chunks.</param>
/// <param name="layout">The tiles' pixels.</param>
/// <param name="decode">The coder.</param>
/// <param name="workers">The threads.</param>
internal sealed class PixelTileStage(PixelTilePlan plan, IPixelStage under, ChunkStore chunks, PixelLayout layout, PixelTileDecoder decode, Workers workers) : IPixelStage
{
    private PooledPixels? memory;

    // The pixels that the memory holds, which are whole tiles.
    private Region held = plan.WholeTiles with { Height = 0 };
    private int nextRow = plan.Wanted.Y;

    public void Read(PixelBuffer rows)
    {
        for (int done = 0, count; done < rows.View.Height; done += count, nextRow += count)
        {
            if (nextRow >= held.Bottom)
            {
                DecodeNextTiles();
            }

            count = Math.Min(rows.View.Height - done, held.Bottom - nextRow);
            Pixels(plan.Wanted with { Y = nextRow, Height = count }).View.CopyRowsTo(rows.Rows(done, count));
        }
    }

    public void Dispose()
    {
        memory?.Dispose();
        under.Dispose();
    }

    private PixelBuffer Pixels(Region area) => memory!.Buffer.Crop(area with { X = area.X - held.X, Y = area.Y - held.Y });

    private void DecodeNextTiles()
    {
        TileGrid grid = plan.Grid;
        memory ??= new PooledPixels(held.Width, Math.Min(plan.WholeTiles.Height, Batching.PixelRows(grid.Shift, held.Width, layout, workers)), layout);
        held = plan.WholeTiles.Intersect(held with { Y = held.Bottom, Height = memory.Buffer.View.Height });
        under.Read(Pixels(held.Intersect(plan.Wanted)));

        // The largest first, so that the threads finish together.
        int[] order = [.. grid.TilesOf(held).Where(tile => chunks.Lengths[tile] > 0).OrderByDescending(tile => chunks.Lengths[tile])];
        workers.ForEach(order.Length, (item, _) =>
        {
            using TileChunks tile = chunks.Load(order[item]);
            decode(tile[0], tile.IsCut(0), Pixels(grid.Area(order[item])));
        });
    }
}
