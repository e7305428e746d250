using WaveletCodec.Coders.Graphics;
using WaveletCodec.Coders.Predicted;
using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>
/// The pixel coders' chain of stages, for a picture that is exact or within a bound: rows to strips of tiles, each tile to the
/// coder that suits it, and a preview in front.
/// </summary>
internal sealed class PixelPass : IRowEncoder
{
    // Graphics repeat over long distances. Photographs gain little from large tiles, while regions and threads want small ones.
    public const int GraphicsShift = 11;
    private const int LonePredictedShift = 10, PredictedShift = 9;

    private readonly ImageInfo image;
    private readonly EncodeOptions options;
    private readonly PredictedTerms terms;
    private readonly Workers workers;
    private readonly PixelTiles graphics, predicted;
    private readonly StripBuffer strips;
    private readonly DrawnCells drawn;
    private readonly CellTrials trials;
    private readonly PreviewEncoder? preview;

    /// <param name="image">The picture.</param>
    /// <param name="options">The effort, and where progress goes.</param>
    /// <param name="bound">The most by which a sample may be off.</param>
    /// <param name="workers">The threads.</param>
    public PixelPass(ImageInfo image, EncodeOptions options, double bound, Workers workers)
    {
        (this.image, this.options, this.workers, terms) = (image, options, workers, new(bound, image.Layout.NoData));
        graphics = new PixelTiles(image, GraphicsShift);
        predicted = new PixelTiles(image, Math.Min(graphics.Grid.Shift, Math.Max(image.Width, image.Height) <= 1 << LonePredictedShift ? LonePredictedShift : PredictedShift));
        strips = new StripBuffer(image, Batching.PixelRows(predicted.Grid.Shift, image.Width, image.Layout, workers));

        // The graphics coder knows nothing of floats or missing samples, so it keeps those exact.
        GraphicsSettings settings = new(options.Effort, image.Layout is { IsWide: false, NoData: null } ? (int)Math.Min(bound, image.Layout.Range) : 0);
        (drawn, trials) = (new(image, graphics, settings, workers), new(terms, settings, workers.Cancellation));
        preview = PreviewEncoder.Suits(image) ? new PreviewEncoder(image, options, workers) : null;
    }

    /// <summary>Once the chunks are longer than this, the pass codes no more. Its file is then good for nothing but being too long.</summary>
    public long MostBytes { get; init; } = long.MaxValue;

    private bool IsTooLong => graphics.Length + predicted.Length > MostBytes;

    /// <summary>The exact file, if it is no longer than so many bytes; or else some file that is too long.</summary>
    public static CodedImage Exact(ImageRows image, EncodeOptions options, long mostBytes, Workers workers) =>
        new PixelPass(image.Info, options with { Progress = null }, 0, workers) { MostBytes = mostBytes }.Encode(image, workers);

    public void Add(Strip rows)
    {
        foreach (var (pixels, top) in IsTooLong ? [] : strips.Add(rows))
        {
            CodeTiles(pixels, top);
            preview?.Add(pixels);
            options.Progress?.Report((double)(top + pixels.Height) / image.Height);
        }
    }

    public CodedImage Finish()
    {
        using CodedImage? small = IsTooLong ? null : preview?.Finish(graphics.Length + predicted.Length);
        var chunks = new FileChunks();
        var header = new Header(image.Width, image.Height, image.Layout.InFileOrder)
        {
            Pixels = new()
            {
                Effort = options.Effort,
                Bound = predicted.IsExact && graphics.IsExact ? 0 : terms.Bound,
                PredictedShift = predicted.MoveTo(chunks, ChunkKind.Predicted),
                GraphicsShift = graphics.MoveTo(chunks, ChunkKind.Graphics),
            },
        };
        if (small is not null)
        {
            chunks[ChunkKind.Wavelet] = small.Chunks.Take(ChunkKind.Wavelet);
            header = header with { Wavelet = small.Header.Wavelet, Ranges = small.Header.Ranges, PreviewHalvings = PreviewEncoder.Halvings };
        }

        return new CodedImage(header, image.Metadata, chunks);
    }

    public void Dispose()
    {
        graphics.Dispose();
        predicted.Dispose();
        strips.Dispose();
        drawn.Dispose();
        preview?.Dispose();
    }

    private static PixelView Crop(PixelView strip, int top, Region area) => strip.Crop(area with { Y = area.Y - top });

    private void CodeTiles(PixelView strip, int top)
    {
        int[] cells = [.. predicted.Grid.TilesOf(new Region(0, top, strip.Width, strip.Height))];
        bool[] isDrawn = new bool[cells.Length];
        workers.ForEach(cells.Length, (item, _) =>
        {
            Region cell = predicted.Grid.Area(cells[item]);
            if (!IsTooLong && !(isDrawn[item] = trials.IsDrawn(Crop(strip, top, cell))))
            {
                AddPredicted(cells[item], Crop(strip, top, cell));
            }
        });
        foreach (Region cell in cells.Where((_, item) => isDrawn[item] && !IsTooLong).Select(predicted.Grid.Area))
        {
            drawn.Add(cell, Crop(strip, top, cell));
        }

        if (top + strip.Height == image.Height && !IsTooLong)
        {
            drawn.Flush();
        }
    }

    private void AddPredicted(int index, PixelView cell)
    {
        byte[] chunk = PredictedCoder.Encode(cell, options.Effort, terms, new());
        if (terms.Bound == 0)
        {
            predicted.Add(index, chunk);
            return;
        }

        predicted.AddSmaller(index, chunk, trials.MayBeSmallerExact(cell, chunk.Length) ? PredictedCoder.Encode(cell, options.Effort, terms with { Bound = 0 }, new()) : null);
    }
}
