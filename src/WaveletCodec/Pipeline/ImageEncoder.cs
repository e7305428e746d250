using WaveletCodec.Container;

namespace WaveletCodec.Pipeline;

/// <summary>A file, with its squared error over all samples if that was measured.</summary>
internal readonly record struct PassResult(CodedImage Image, double Error);

/// <summary>Takes an image that can be read more than once through the pipeline, as often as it is asked to.</summary>
internal sealed class ImageEncoder(ImageRows image, EncodeOptions options, Workers workers) : IDisposable
{
    private ImageAnalysis? lossy;
    private double progress;

    public ImageInfo Image => image.Info;

    public EncodeOptions Options => options;

    public Workers Workers => workers;

    /// <summary>The share of the progress that is left which the next pass takes. A search does not know how many it needs.</summary>
    public double ProgressShare { get; set; } = 1;

    /// <summary>The header of any lossy pass, but for its step.</summary>
    public Header Header => field ??= EncoderChoices.CreateHeader(image.Info, options, 1);

    /// <summary>The lossy transform, which stays from pass to pass.</summary>
    public ImageAnalysis Analysis => lossy ??= new ImageAnalysis(Header, workers, isMeasured: options.Target.Kind == TargetKind.Psnr);

    /// <summary>Codes the image at a step, where 0 is lossless. For a PSNR target it measures the error too.</summary>
    public PassResult Pass(float step, SearchChoices? choices = null, long mostBytes = long.MaxValue)
    {
        Header header = step == 0 ? EncoderChoices.CreateHeader(image.Info, options, 0) : Header with { Step = step };
        using ImageAnalysis? lossless = step == 0 ? AnalyzeInstead(header) : null;
        ImageAnalysis analysis = lossless ?? Analysis;
        using var pass = new EncodePass(header, analysis, workers, choices) { MostBytes = mostBytes };
        Transform(analysis, pass.CodeTiles);
        if (analysis.Source is not null)
        {
            // The measurement has written over the coefficients.
            analysis.Rewind();
        }

        return new(pass.Finish(image.Info.Metadata), pass.Error);
    }

    /// <summary>Shows the tiles of <see cref="Analysis"/> to a consumer.</summary>
    public void Transform(TileConsumer consume) => Transform(Analysis, consume);

    public void Dispose() => lossy?.Dispose();

    // One transform's memory at a time.
    private ImageAnalysis AnalyzeInstead(Header lossless)
    {
        lossy?.Dispose();
        lossy = null;
        return new ImageAnalysis(lossless, workers);
    }

    private void Transform(ImageAnalysis analysis, TileConsumer consume)
    {
        (double start, int tiles) = (progress, Header.Tiles.Count);
        void Consume(int first, int end)
        {
            consume(first, end);
            options.Progress?.Report(progress = start + ((1 - start) * ProgressShare * end / tiles));
        }

        if (analysis.HoldsWholeImage && analysis.RowsTaken == image.Info.Height)
        {
            Consume(0, tiles);
            return;
        }

        analysis.Rewind();
        image.ReadInBands(Batching.Rows(workers), (view, firstRow, count) => analysis.Push(view, firstRow, count, Consume));
    }
}
