using WaveletCodec.Container;
using WaveletCodec.RateControl;

namespace WaveletCodec.Pipeline;

/// <summary>Encodes an image that can be read more than once: in one pass for a quality, and in a few for a size or a PSNR.</summary>
internal sealed class ImageEncoder(ImageRows image, EncodeOptions options, Workers workers) : IDisposable
{
    private ImageAnalysis? lossy;
    private double progress;

    public ImageRows Image => image;

    public Workers Workers => workers;

    public static CodedImage Encode(ImageRows image, EncodeOptions options, CancellationToken cancellation)
    {
        EncoderChoices.Check(image.Info, options);
        using var encoder = new ImageEncoder(image, options, new Workers(options.Threads, cancellation));
        CodedImage result = FixedStep(image.Info, options) is { } step ? encoder.Pass(step) : TargetSearch.Run(encoder, options);
        options.Progress?.Report(1);
        return result;
    }

    /// <summary>The step of a target that needs no search.</summary>
    public static float? FixedStep(ImageInfo image, EncodeOptions options) => options.Target.Kind switch
    {
        TargetKind.Lossless => 0,
        TargetKind.Quality => EncoderChoices.Step(options.Target.Value, image.Layout),
        _ => null,
    };

    /// <summary>Codes the image at a step, where 0 is lossless.</summary>
    public CodedImage Pass(float step, ModelChoices? models = null)
    {
        Header header = EncoderChoices.CreateHeader(image.Info, options, step);
        if (step == 0)
        {
            // One transform's memory at a time.
            Dispose();
        }

        using ImageAnalysis? lossless = step == 0 ? new ImageAnalysis(header, workers) : null;
        ImageAnalysis analysis = lossless ?? (lossy ??= new ImageAnalysis(header, workers));
        using var pass = new EncodePass(header, analysis, workers) { Models = models };
        Transform(analysis, header, pass.CodeTiles, share: FixedStep(image.Info, options) is null ? 0.5 : 1);
        return pass.Finish(image.Info.Metadata);
    }

    public Survey Survey()
    {
        Header header = EncoderChoices.CreateHeader(image.Info, options, 1);
        ImageAnalysis analysis = lossy ??= new ImageAnalysis(header, workers);
        var survey = new Survey(header, analysis.Coefficients);
        Transform(analysis, header, survey.AddTiles, share: 0.1);
        return survey;
    }

    /// <summary>Makes room for a decoder, unless the coefficients are all here and so spare the next pass its transform.</summary>
    public void ReleaseLargeMemory()
    {
        if (lossy is { HoldsWholeImage: false })
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        lossy?.Dispose();
        lossy = null;
    }

    // A search does not know how many passes it needs, so each takes a share of the progress that is left.
    private void Transform(ImageAnalysis analysis, Header header, TileConsumer consume, double share)
    {
        double start = progress;
        void Consume(int first, int end)
        {
            consume(first, end);
            options.Progress?.Report(progress = start + ((1 - start) * share * end / header.Tiles.Count));
        }

        if (analysis.HoldsWholeImage && analysis.RowsTaken == header.Height)
        {
            Consume(0, header.Tiles.Count);
            return;
        }

        analysis.Rewind();
        image.ReadInBands(Batching.Rows(workers), (view, firstRow, count) => analysis.Push(view, firstRow, count, Consume));
    }
}
