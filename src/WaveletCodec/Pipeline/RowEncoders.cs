using WaveletCodec.Container;

namespace WaveletCodec.Pipeline;

/// <summary>Encodes rows that come once, when the caller has them.</summary>
internal interface IRowEncoder : IDisposable
{
    void Add(PixelView rows, CancellationToken cancellation);

    CodedImage Finish(CancellationToken cancellation);
}

/// <summary>Codes rows as they come, at a step that is known beforehand.</summary>
internal sealed class StreamingEncoder : IRowEncoder
{
    private readonly ImageInfo image;
    private readonly IProgress<double>? progress;
    private readonly Workers workers;
    private readonly ImageAnalysis analysis;
    private readonly EncodePass pass;

    public StreamingEncoder(ImageInfo image, EncodeOptions options, float step)
    {
        Header header = EncoderChoices.CreateHeader(image, options, step);
        (this.image, progress, workers) = (image, options.Progress, new Workers(options.Threads));
        analysis = new ImageAnalysis(header, workers);
        pass = new EncodePass(header, analysis, workers);
    }

    public void Add(PixelView rows, CancellationToken cancellation)
    {
        workers.Cancellation = cancellation;
        analysis.Push(rows, 0, rows.Height, pass.CodeTiles);
        progress?.Report((double)analysis.RowsTaken / image.Height);
    }

    public CodedImage Finish(CancellationToken cancellation)
    {
        workers.Cancellation = cancellation;
        return pass.Finish(image.Metadata);
    }

    public void Dispose()
    {
        pass.Dispose();
        analysis.Dispose();
    }
}

/// <summary>Puts rows aside, so that a search can read them more than once.</summary>
internal sealed class SpoolingEncoder(ImageInfo image, EncodeOptions options) : IRowEncoder
{
    private readonly Spool spool = new();
    private readonly int planes = image.Layout.IsPlanar ? image.Layout.Channels : 1;

    private int LineBytes => checked((int)((long)image.Width * image.Layout.BytesPerPixel / planes));

    public void Add(PixelView rows, CancellationToken cancellation)
    {
        for (int line = 0; line < rows.Height * planes; line++)
        {
            cancellation.ThrowIfCancellationRequested();
            spool.Append(rows.Pixels.Span.Slice(Place(line, rows.Height) * rows.Stride, LineBytes));
        }
    }

    public CodedImage Finish(CancellationToken cancellation) => ImageEncoder.Encode(ImageRows.Of(image, ReadBack), options, cancellation);

    public void Dispose() => spool.Dispose();

    // The spool has a row's planes together, and a planar band has a plane's rows together.
    private int Place(int line, int rows) => (line % planes * rows) + (line / planes);

    private void ReadBack(int firstRow, int rowCount, Span<byte> destination)
    {
        for (int line = 0; line < rowCount * planes; line++)
        {
            spool.Read((((long)firstRow * planes) + line) * LineBytes, destination.Slice(Place(line, rowCount) * LineBytes, LineBytes));
        }
    }
}
