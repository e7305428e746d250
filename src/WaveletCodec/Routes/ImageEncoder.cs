using WaveletCodec.Container;
using WaveletCodec.Pipeline;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.RateControl;

namespace WaveletCodec.Routes;

/// <summary>The way into the encoder. A quality or lossless takes a single pass, and a size or a PSNR takes a search.</summary>
internal static class ImageEncoder
{
    public static CodedImage Encode(ImageRows image, EncodeOptions options, CancellationToken cancellation)
    {
        EncoderChoices.Check(image.Info, options);
        var workers = new Workers(options.Threads, cancellation);
        using IRowEncoder? single = InOnePass(image.Info, options, workers);
        CodedImage result = single is null ? TargetSearch.Run(image, options, workers) : Feed(single, image, workers);
        options.Progress?.Report(1);
        return result;
    }

    /// <summary>An encoder for rows that come only once.</summary>
    public static IRowEncoder ForRows(ImageInfo image, EncodeOptions options, Workers workers)
    {
        EncoderChoices.Check(image, options);
        return (IRowEncoder?)InOnePass(image, options, workers) ?? new SpoolingEncoder(image, options, workers);
    }

    private static SinglePass? InOnePass(ImageInfo image, EncodeOptions options, Workers workers) => options.Target.Kind switch
    {
        TargetKind.Lossless => new(image, options, 0, workers),
        TargetKind.Quality => new(image, options, EncoderChoices.Step(options.Target.Value, image.Layout), workers),
        _ => null,
    };

    private static CodedImage Feed(IRowEncoder encoder, ImageRows image, Workers workers)
    {
        foreach (Strip rows in image.Strips(Batching.Rows(workers)))
        {
            encoder.Add(rows);
        }

        return encoder.Finish();
    }
}
