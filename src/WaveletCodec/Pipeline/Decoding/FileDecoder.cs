using WaveletCodec.Coders.Graphics;
using WaveletCodec.Coders.Predicted;
using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>The way from a file's chunks to a caller's pixels. It joins the stages that the file needs, each over the one before.</summary>
internal sealed class FileDecoder : IDisposable
{
    private readonly Arena arena = new();
    private readonly FilePlan plan;
    private readonly FileChunks chunks;
    private readonly Workers workers;
    private readonly IPixelStage stage;
    private readonly LayoutConverter converter;
    private PooledPixels? unconverted;

    /// <param name="plan">What to decode.</param>
    /// <param name="chunks">The chunks that the plan needs.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="hasLosses">Whether any of those is cut or damaged.</param>
    public FileDecoder(FilePlan plan, FileChunks chunks, Workers workers, bool hasLosses = false)
    {
        (this.plan, this.chunks, this.workers, converter) = (plan, chunks, workers, new LayoutConverter(arena, plan.Header.Layout, plan.Output.Width));
        stage = plan.IsWaveletEnough ? WaveletPicture()
            : plan.Wavelet is null || (plan.IsPreviewSpare && !hasLosses) ? new BlankStage(Layout, plan.Area.Width)
            : plan.IsPreviewSpare ? new EnlargingStage(new(WaveletPicture(), plan.Wavelet.Output, Layout, workers), plan.Wavelet.Output, plan.Area, plan.Header)
            : WaveletPicture();
        stage = Over(stage, ChunkKind.Predicted, Layout, DecodePredicted);
        stage = Over(stage, ChunkKind.Graphics, Layout, DecodeGraphics);
        stage = plan.Halvings > 0 ? new ReducingStage(new(stage, plan.Area, Layout, workers), plan.Area, Layout, plan.Halvings) : stage;
    }

    public int RowsDone { get; private set; }

    public IProgress<double>? Progress { get; init; }

    private PixelLayout Layout => plan.Header.Layout;

    /// <summary>Fills the buffer from its top with the next rows, and returns how many.</summary>
    public int Read(PixelBuffer buffer)
    {
        int total = Math.Min(buffer.View.Height, plan.Output.Height - RowsDone);
        for (int done = 0, count; done < total; done += count)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            count = ReadStrip(buffer, done, Math.Min(Batching.Rows(workers), total - done));
            RowsDone += count;
            Progress?.Report((double)RowsDone / plan.Output.Height);
        }

        return total;
    }

    public void Dispose()
    {
        stage.Dispose();
        unconverted?.Dispose();
        arena.Dispose();
    }

    private static int CheckRows(int good, bool isCut, PixelBuffer tile) => isCut || good == tile.View.Height ? good : throw FieldReader.Invalid("chunk of pixels");

    private int ReadStrip(PixelBuffer buffer, int firstRow, int count)
    {
        if (stage is WaveletDecoder wavelet)
        {
            // It rounds its floats straight into any layout.
            wavelet.Read(buffer, firstRow, count);
        }
        else if (buffer.View.Layout == Layout)
        {
            stage.Read(buffer.Rows(firstRow, count));
        }
        else
        {
            unconverted ??= new PooledPixels(plan.Output.Width, Batching.Rows(workers), Layout, mayBeShorter: true);
            PixelBuffer rows = unconverted.Top(count = Math.Min(count, unconverted.Buffer.View.Height));
            stage.Read(rows);
            converter.Convert(rows.View, buffer, firstRow);
        }

        return count;
    }

    private IPixelStage WaveletPicture()
    {
        var decoder = new WaveletDecoder(plan.Wavelet!, chunks[ChunkKind.Wavelet], workers);
        if (plan.Header.Ranges is not { } ranges)
        {
            return decoder;
        }

        (Region area, PixelLayout marks) = (plan.Wavelet!.Output, RealSamples.LayoutOfMarks(Layout));
        RowCursor? missing = plan.Tiles(ChunkKind.Missing) is null
            ? null
            : new(Over(new BlankStage(marks, area.Width, isZero: true), ChunkKind.Missing, marks, DecodeGraphics), area, marks, workers);
        return new RangeStage(new(decoder, area, plan.Wavelet.Coding.Layout, workers), missing, ranges, Layout);
    }

    private IPixelStage Over(IPixelStage under, ChunkKind kind, PixelLayout layout, PixelTileDecoder decode) =>
        plan.Tiles(kind) is { } tiles ? new PixelTileStage(tiles, under, chunks[kind], layout, decode, workers) : under;

    private void DecodeGraphics(ReadOnlySpan<byte> chunk, bool isCut, PixelBuffer tile) =>
        CheckRows(GraphicsCoder.Decode(chunk, isCut, tile, workers.Cancellation), isCut, tile);

    private void DecodePredicted(ReadOnlySpan<byte> chunk, bool isCut, PixelBuffer tile)
    {
        var (width, height) = (tile.View.Width, tile.View.Height);
        using PooledPixels? before = isCut ? new(width, height, Layout) : null;
        if (before is not null)
        {
            tile.View.CopyRowsTo(before.Buffer);
        }

        int good = CheckRows(PredictedCoder.Decode(chunk, isCut, tile, new()), isCut, tile);
        if (good < height)
        {
            before!.Buffer.Rows(good, height - good).View.CopyRowsTo(tile.Rows(good, height - good));
        }
    }
}
