using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Decodes rows of tiles as the inverse transform comes to need them.</summary>
internal sealed class SynthesisStage : IRowStage
{
    private readonly WaveletCoding coding;
    private readonly ChunkStore chunks;
    private readonly Workers workers;
    private readonly Coefficients coefficients;
    private readonly PackedTiles packed;
    private readonly Synthesizer synthesizer;
    private readonly PerWorker<TileDecoder> decoders;
    private readonly Region tiles;
    private readonly int reduce, batch;
    private int nextTileRow;

    public SynthesisStage(Arena arena, DecodePlan plan, ChunkStore chunks, Workers workers, int rowsKept, bool mayStayNarrow = false)
    {
        (coding, this.chunks, this.workers, reduce) = (plan.Coding, chunks, workers, plan.SkippedLevels + plan.ExtraHalvings);
        tiles = plan.Tiles(0);
        (nextTileRow, batch) = (tiles.Y, Batching.TileRows(coding, tiles.Width, workers));
        packed = new PackedTiles(arena, plan, workers);
        long rows = (long)rowsKept << plan.SkippedLevels;
        coefficients = new Coefficients(arena, plan.Shape, plan.Windows, plan.SkippedLevels, ((long)batch << coding.TileShift) + rows, packed.Levels, rows);
        synthesizer = new Synthesizer(arena, coefficients, plan.SkippedLevels, workers, rowsKept, mayStayNarrow: mayStayNarrow);
        decoders = new(workers, () => new TileDecoder(arena, coding, plan.Shape));
    }

    public Plane[] Output => synthesizer.Output;

    /// <inheritdoc cref="Synthesizer.NarrowOutput"/>
    public NarrowPlane[]? NarrowOutput => synthesizer.NarrowOutput;

    public void MakeRows(int end)
    {
        int needed = Integers.ShiftUp(synthesizer.ImageRowsNeeded(end), coding.TileShift);
        if (needed > nextTileRow)
        {
            DecodeTileRows(Math.Min(tiles.Bottom, Math.Max(needed, nextTileRow + batch)));
        }

        packed.Unpack(end, synthesizer, coefficients);
        synthesizer.MakeRows(end);
    }

    private void DecodeTileRows(int end)
    {
        TileGrid grid = coding.Tiles;

        // The largest first, so that the threads finish together.
        int[] order =
        [
            .. Enumerable.Range(0, (end - nextTileRow) * tiles.Width)
                .Select(index => ((nextTileRow + (index / tiles.Width)) * grid.Columns) + tiles.X + (index % tiles.Width))
                .OrderByDescending(tile => chunks.Lengths[grid.Chunk(grid.Layers - 1, tile)]),
        ];
        TileOutput[] outputs = Array.ConvertAll(order, tile => new TileOutput(coefficients, reduce, packed.Add(grid.Area(tile))));
        workers.ForEach(order.Length, (item, worker) =>
        {
            using TileChunks layers = chunks.Load(order[item]);
            decoders[worker].Decode(grid.Area(order[item]), layers, outputs[item]);
        });
        nextTileRow = end;
    }
}
