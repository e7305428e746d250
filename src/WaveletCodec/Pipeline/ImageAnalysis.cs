using WaveletCodec.Color;
using WaveletCodec.Container;
using WaveletCodec.Pixels;
using WaveletCodec.Tiles;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline;

/// <summary>Takes the tiles from <paramref name="first"/> to before <paramref name="end"/>, whose coefficients are ready.</summary>
internal delegate void TileConsumer(int first, int end);

/// <summary>The way from pixels to coefficients. Rows go in, and rows of tiles come out as they are complete.</summary>
internal sealed class ImageAnalysis : IDisposable
{
    private readonly Arena arena = new();
    private readonly Header header;
    private readonly Workers workers;
    private readonly Analyzer? analyzer;
    private readonly LaplacianPyramid? pyramid;
    private readonly Plane[] row = [];
    private readonly int batch;
    private int nextTileRow;

    /// <param name="header">The image and its transform.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="isMeasured">Whether to keep rows until an <see cref="ErrorMeter"/> has caught up with them.</param>
    public ImageAnalysis(Header header, Workers workers, bool isMeasured = false)
    {
        (this.header, this.workers, Shape) = (header, workers, header.Decompose());
        batch = Batching.TileRows(header, header.Tiles.Columns, workers, isMeasured);
        long rows = ((long)batch << header.TileShift) + (isMeasured ? ErrorMeter.Lag(header, Shape) : 0);
        Source = isMeasured ? new RowRing(arena, (long)header.Width * header.Layout.BytesPerPixel, (int)Math.Min(rows + Shape.Lag, header.Height)) : null;
        Patches = header.MayBeRestored ? new RestorationTrial(arena, header) : null;
        if (Shape.IsPyramid)
        {
            pyramid = new LaplacianPyramid(arena, Shape);
            (Coefficients, row) = (pyramid.Differences, [.. pyramid.Image.Select(_ => new Plane(arena, header.Width, 1))]);
        }
        else
        {
            Coefficients = new Coefficients(arena, Shape, Shape.Windows(header.Image, 0), 0, rows);
            analyzer = new Analyzer(arena, Coefficients, workers, Batching.Rows(workers));
            HoldsWholeImage = rows + Shape.Lag >= header.Height;
        }
    }

    public Decomposition Shape { get; }

    public Coefficients Coefficients { get; }

    /// <summary>Parts of the source, kept where the restoration filter has to be tried on them.</summary>
    public RestorationTrial? Patches { get; }

    /// <summary>The latest rows of the source, if passes are measured.</summary>
    public RowRing? Source { get; }

    /// <summary>Where a measured pass leaves what a decoder will see. A wavelet's tiles take the place of their own coefficients.</summary>
    public Coefficients Decoded => pyramid?.Decoded ?? Coefficients;

    public int RowsTaken { get; private set; }

    /// <summary>Whether every coefficient is still here at the end, so that another pass needs no transform.</summary>
    public bool HoldsWholeImage { get; } = true;

    public TileJob Job(int tile) =>
        new(header.Tiles.Area(tile)) { Source = Coefficients, Target = Source is null ? pyramid?.Decoded : Decoded, CloseLoop = pyramid is null ? null : pyramid.Subtract };

    public void Push(PixelView view, int firstRow, int count, TileConsumer consume)
    {
        TileGrid tiles = header.Tiles;
        for (int rows; count > 0; firstRow += rows, count -= rows)
        {
            workers.Cancellation.ThrowIfCancellationRequested();

            // The planes have no room for rows past those that complete the next tiles.
            rows = (int)Math.Min(Math.Min(count, Batching.Rows(workers)), analyzer is null ? count : ((long)(nextTileRow + batch) << header.TileShift) + Shape.Lag - RowsTaken);
            int ready = analyzer is null ? PushToPyramid(view, firstRow, rows) : PushToAnalyzer(analyzer, view, firstRow, rows);
            Patches?.Take(view, firstRow, RowsTaken, rows);
            Source?.Take(view, firstRow, RowsTaken, rows);
            RowsTaken += rows;
            int end = ready == header.Height ? tiles.Rows : ready >> header.TileShift;
            if (end - nextTileRow >= batch || (end == tiles.Rows && end > nextTileRow))
            {
                consume(nextTileRow * tiles.Columns, end * tiles.Columns);
                nextTileRow = end;
            }
        }
    }

    /// <summary>Gets ready to take the image again from its top.</summary>
    public void Rewind()
    {
        (RowsTaken, nextTileRow) = (0, 0);
        analyzer?.Rewind();
    }

    public void Dispose() => arena.Dispose();

    private int PushToAnalyzer(Analyzer target, PixelView view, int firstRow, int count)
    {
        ChannelGroup[] reversible = header.IsLossless ? ChannelGroup.Of(header.Layout) : [];
        int shift = firstRow - RowsTaken;
        target.Push(count, (y, channels) =>
        {
            RowReader.Read(view, y + shift, channels);
            RowReader.TransformColor(reversible, channels, 0, isForward: true);
        });
        return target.RowsReady;
    }

    private int PushToPyramid(PixelView view, int firstRow, int count)
    {
        for (int y = 0; y < count; y++)
        {
            RowReader.Read(view, firstRow + y, row);
            for (int channel = 0; channel < row.Length; channel++)
            {
                row[channel].Span(0).CopyTo(pyramid!.Image[channel].Span(RowsTaken + y));
            }
        }

        if (RowsTaken + count < header.Height)
        {
            return 0;
        }

        pyramid!.Reduce();
        return header.Height;
    }
}
