using WaveletCodec.Container;

namespace WaveletCodec.Pipeline;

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
