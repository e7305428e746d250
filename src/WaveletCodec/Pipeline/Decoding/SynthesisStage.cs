using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Decodes rows of tiles as the inverse transform comes to need them. Other threads go on with the next rows meanwhile.</summary>
internal sealed class SynthesisStage : IRowStage, IDisposable
{
    private readonly WaveletCoding coding;
    private readonly ChunkStore chunks;
    private readonly Backlog backlog;
    private readonly Coefficients coefficients;
    private readonly PackedTiles packed;
    private readonly Synthesizer synthesizer;
    private readonly PerWorker<TileDecoder> decoders;
    private readonly Region tiles;
    private readonly int reduce, batch;
    private int nextTileRow;

    public SynthesisStage(Arena arena, DecodePlan plan, ChunkStore chunks, Workers workers, int rowsKept, bool mayStayNarrow = false)
    {
        (coding, this.chunks, backlog, reduce) = (plan.Coding, chunks, new Backlog(workers), plan.SkippedLevels + plan.ExtraHalvings);
        tiles = plan.Tiles(0);
        (nextTileRow, batch) = (tiles.Y, Batching.TileRows(coding, tiles.Width, workers));
        packed = new PackedTiles(arena, plan, workers);
        long rows = (long)rowsKept << plan.SkippedLevels;
        coefficients = new Coefficients(arena, plan.Shape, plan.Windows, plan.SkippedLevels, ((long)batch << coding.Tiles.HeightShift) + rows, packed.Levels, rows);
        synthesizer = new Synthesizer(arena, coefficients, plan.SkippedLevels, workers, rowsKept, mayStayNarrow: mayStayNarrow);
        decoders = new(workers, () => new TileDecoder(arena, coding, plan.Shape));
    }

    public Plane[] Output => synthesizer.Output;

    /// <inheritdoc cref="Synthesizer.NarrowOutput"/>
    public NarrowPlane[]? NarrowOutput => synthesizer.NarrowOutput;

    public void MakeRows(int end)
    {
        int needed = Math.Min(tiles.Bottom, Integers.ShiftUp(synthesizer.ImageRowsNeeded(end), coding.Tiles.HeightShift));
        for (; nextTileRow < Math.Min(tiles.Bottom, needed + batch - 1); nextTileRow++)
        {
            StartTileRow(nextTileRow);
        }

        backlog.Finish(allBut: nextTileRow - needed);
        packed.Unpack(end, synthesizer, coefficients);
        synthesizer.MakeRows(end);
    }

    public void Dispose() => backlog.Dispose();

    private void StartTileRow(int row)
    {
        TileGrid grid = coding.Tiles;

        // The largest first, so that the threads finish together.
        int[] order = [.. Enumerable.Range((row * grid.Columns) + tiles.X, tiles.Width).OrderByDescending(tile => chunks.Lengths[grid.Chunk(grid.Layers - 1, tile)])];
        TileOutput[] outputs = Array.ConvertAll(order, tile => new TileOutput(coefficients, reduce, packed.Add(grid.Area(tile))));
        backlog.Add(order.Length, (item, worker) =>
        {
            using TileChunks layers = chunks.Load(order[item]);
            decoders[worker].Decode(grid.Area(order[item]), layers, outputs[item]);
        });
    }
}
