using WaveletCodec.Container;
using WaveletCodec.Pipeline;

namespace WaveletCodec.RateControl;

/// <summary>The way into the encoder: one pass for a quality or for lossless, and a search for a size or a PSNR.</summary>
internal static class Targets
{
    public static CodedImage Encode(ImageRows image, EncodeOptions options, CancellationToken cancellation)
    {
        EncoderChoices.Check(image.Info, options);
        using var encoder = new ImageEncoder(image, options, new Workers(options.Threads, cancellation));
        CodedImage result = FixedStep(image.Info, options) is { } step ? encoder.Pass(step).Image : TargetSearch.Run(encoder);
        options.Progress?.Report(1);
        return result;
    }

    public static IRowEncoder CreateRowEncoder(ImageInfo image, EncodeOptions options)
    {
        EncoderChoices.Check(image, options);
        return FixedStep(image, options) is { } step ? new StreamingEncoder(image, options, step) : new SpoolingEncoder(image, options);
    }

    private static float? FixedStep(ImageInfo image, EncodeOptions options) => options.Target.Kind switch
    {
        TargetKind.Lossless => 0,
        TargetKind.Quality => EncoderChoices.Step(options.Target.Value, image.Layout),
        _ => null,
    };
}
