using WaveletCodec.Container;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Tiles;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline;

/// <summary>Decodes rows of tiles as the inverse transform comes to need them.</summary>
internal sealed class SynthesisStage : IRowStage
{
    private readonly Header header;
    private readonly ChunkStore chunks;
    private readonly Workers workers;
    private readonly Coefficients coefficients;
    private readonly PackedTiles? packed;
    private readonly Synthesizer synthesizer;
    private readonly PerWorker<TileCoder> coders;
    private readonly Region tiles;
    private readonly int reduce, batch;
    private int nextTileRow;

    public SynthesisStage(Arena arena, DecodePlan plan, ChunkStore chunks, Workers workers, int rowsKept)
    {
        (header, this.chunks, this.workers, reduce) = (plan.Header, chunks, workers, plan.SkippedLevels);
        tiles = plan.Tiles(0);
        (nextTileRow, batch) = (tiles.Y, Batching.TileRows(header, tiles.Width, workers));
        packed = PackedTiles.Suits(plan) ? new PackedTiles(arena, plan, workers, rowsKept) : null;
        coefficients = new Coefficients(arena, plan.Shape, plan.Windows, reduce, ((long)batch << header.TileShift) + ((long)rowsKept << reduce), packed?.Planes);
        synthesizer = new Synthesizer(arena, coefficients, reduce, workers, rowsKept);
        LearnedModel? model = LearnedModel.Shipped(header.Effort, header.IsLossless);
        coders = new(workers, () => new TileCoder(arena, header, plan.Shape, model));
    }

    public Plane[] Output => synthesizer.Output;

    public void MakeRows(int end)
    {
        int needed = Integers.ShiftUp(synthesizer.ImageRowsNeeded(end), header.TileShift);
        if (needed > nextTileRow)
        {
            DecodeTileRows(Math.Min(tiles.Bottom, Math.Max(needed, nextTileRow + batch)));
        }

        packed?.Unpack(synthesizer.RowsNeeded(1, end), coefficients);
        synthesizer.MakeRows(end);
    }

    private void DecodeTileRows(int end)
    {
        TileGrid grid = header.Tiles;

        // The largest first, so that the threads finish together.
        int[] order =
        [
            .. Enumerable.Range(0, (end - nextTileRow) * tiles.Width)
                .Select(index => ((nextTileRow + (index / tiles.Width)) * grid.Columns) + tiles.X + (index % tiles.Width))
                .OrderByDescending(tile => chunks.Lengths[grid.Chunk(grid.Layers - 1, tile)]),
        ];
        TileJob[] jobs = [.. order.Select(grid.Area).Select(area => new TileJob(area) { Target = coefficients, Finest = packed?.Add(area), Reduce = reduce })];
        workers.ForEach(order.Length, (item, worker) => TileDecoder.Decode(coders[worker], grid, jobs[item], order[item], chunks));
        nextTileRow = end;
    }
}
