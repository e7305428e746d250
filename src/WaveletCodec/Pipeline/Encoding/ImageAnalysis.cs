using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Color;
using WaveletCodec.Perception;
using WaveletCodec.Pixels;
using WaveletCodec.Pyramid;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>The way from pixels to coefficients. Rows go in, and rows of tiles come out as they are complete.</summary>
internal sealed class ImageAnalysis : IDisposable
{
    private readonly Arena arena = new();
    private readonly WaveletCoding coding;
    private readonly Workers workers;
    private readonly IAnalyzer analyzer;
    private readonly NarrowAnalyzer? narrowAnalyzer;
    private readonly ChannelGroup[] reversible;
    private readonly int batch;
    private int nextTileRow;

    /// <param name="coding">The image and its transform.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="isMeasured">Whether to keep rows until an <see cref="ErrorMeter"/> has caught up with them.</param>
    public ImageAnalysis(WaveletCoding coding, Workers workers, bool isMeasured = false)
    {
        (this.coding, this.workers, Shape) = (coding, workers, coding.Decompose());
        reversible = coding.IsLossless ? ChannelGroup.Of(coding.Layout) : [];
        int tileRows = Batching.TileRows(coding, coding.Tiles.Columns, workers, isMeasured);
        (batch, SpareTileRows) = isMeasured ? (tileRows, 0) : (1, tileRows - 1);
        long rows = ((long)tileRows << coding.Tiles.HeightShift) + (isMeasured ? ErrorMeter.Lag(coding, Shape) : 0);
        Source = isMeasured ? new RowRing(arena, (long)coding.Width * coding.Layout.BytesPerPixel, (int)Math.Min(rows + Shape.Lag, coding.Height)) : null;
        Patches = coding.MayBeRestored ? new RestorationTrial(arena, coding) : null;
        HoldsWholeImage = coding.Visual is null && rows + Shape.Lag >= coding.Height;
        int compactLevels = isMeasured ? 0 : CompactLevels(coding);
        analyzer = Shape is PyramidDecomposition
            ? new LaplacianPyramid(arena, Shape)
            : new Analyzer(arena, new Coefficients(arena, Shape, Shape.Windows(coding.Image, 0), 0, rows, compactLevels: compactLevels), workers, Batching.Rows(workers));
        narrowAnalyzer = Shape.NarrowLevels > 0 ? new NarrowAnalyzer(arena, analyzer, workers, Batching.Rows(workers)) : null;
        Step = coding.Step;
        if (coding.HasStepMap)
        {
            Coefficients.KeepOverview(arena, ChannelGroup.Of(coding.Layout)[0].Count);
        }
    }

    /// <summary>The step that the next rows are meant for. The visual tune's coefficients depend on it.</summary>
    public float Step { get; set; }

    public Decomposition Shape { get; }

    public Coefficients Coefficients => analyzer.Output;

    /// <summary>Parts of the source, kept where the restoration filter has to be tried on them.</summary>
    public RestorationTrial? Patches { get; }

    /// <summary>The latest rows of the source, if passes are measured.</summary>
    public RowRing? Source { get; }

    /// <summary>Where a measured pass leaves what a decoder will see. A wavelet's tiles take the place of their own coefficients.</summary>
    public Coefficients Decoded => (analyzer as LaplacianPyramid)?.Decoded ?? Coefficients;

    /// <summary>How many of the latest rows of tiles may still be in work when <see cref="Push"/> goes on.</summary>
    public int SpareTileRows { get; }

    public int RowsTaken { get; private set; }

    /// <summary>Whether every coefficient is still here at the end and suits any step, so that another pass needs no transform.</summary>
    public bool HoldsWholeImage { get; }

    /// <summary>Makes one thread's encoder of these coefficients.</summary>
    public TileEncoder CreateEncoder(Arena memory, WaveletCoding pass)
    {
        var (bands, models) = (new TileBands(memory, pass, Shape), new TileModels(memory, pass, Shape));
        return analyzer is LaplacianPyramid pyramid
            ? new PyramidTileEncoder(pass, bands, models, pyramid)
            : new TileEncoder(pass, bands, models, Coefficients, Source is null ? null : new TileOutput(Decoded));
    }

    /// <summary>Takes the next rows, and gives the tiles that they complete. When it goes on, only the coefficients of <see cref="SpareTileRows"/> stay.</summary>
    public IEnumerable<TileRange> Push(Strip strip)
    {
        TileGrid tiles = coding.Tiles;
        for (int taken = 0; taken < strip.Count;)
        {
            workers.Cancellation.ThrowIfCancellationRequested();

            // The planes have no room for rows past those that complete the next tiles.
            Strip rows = strip.Slice(taken, Math.Min(Batching.Rows(workers), ((long)(nextTileRow + batch) << tiles.HeightShift) + Shape.Lag - RowsTaken));
            Take(rows);
            taken += rows.Count;
            int end = analyzer.RowsReady == coding.Height ? tiles.Rows : analyzer.RowsReady >> tiles.HeightShift;
            if (end - nextTileRow >= batch || (end == tiles.Rows && end > nextTileRow))
            {
                yield return new(nextTileRow * tiles.Columns, end * tiles.Columns);
                nextTileRow = end;
            }
        }
    }

    /// <summary>Gets ready to take the image again from its top.</summary>
    public void Rewind()
    {
        (RowsTaken, nextTileRow) = (0, 0);
        analyzer.Rewind();
        narrowAnalyzer?.Rewind();
    }

    public void Dispose() => arena.Dispose();

    // These coefficients are most of a large picture's memory. A measurement needs them as floats, and other banks and samples may not fit.
    private static int CompactLevels(WaveletCoding coding) =>
        coding is { Bank: { BuiltInIndex: >= 0, Name: "10/18" }, Layout.Range: byte.MaxValue, Tiles.Count: > 4 } ? Math.Min(NarrowScales.Levels, coding.Levels) : 0;

    private void Take(Strip rows)
    {
        int shift = rows.FirstRow - RowsTaken;
        if (narrowAnalyzer is null)
        {
            analyzer.Push(rows.Count, (y, channels) => Load(rows.View, y + shift, channels));
        }
        else
        {
            narrowAnalyzer.Push(rows.Count, (y, channels) => Load(rows.View, y + shift, channels));
        }

        Patches?.Take(rows, RowsTaken);
        Source?.Take(rows, RowsTaken);
        RowsTaken += rows.Count;
    }

    private void Load(PixelView view, int y, Plane[] channels)
    {
        RowReader.Read(view, y, channels);
        RowReader.TransformColor(reversible, channels, 0, isForward: true);
        if (coding.Visual is not null)
        {
            Overshoot.Apply(channels, coding.Layout, Step);
        }
    }

    private void Load(PixelView view, int y, NarrowPlane[] channels)
    {
        RowReader.Read(view, y, channels);
        if (coding.Visual is not null)
        {
            Overshoot.Apply(channels, coding.Layout, Step);
        }
    }
}
