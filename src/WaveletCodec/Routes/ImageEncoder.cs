using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;

namespace WaveletCodec.Routes;

/// <summary>The way into the encoder. It chooses the route that an image takes to its target.</summary>
internal static class ImageEncoder
{
    public static CodedImage Encode(ImageRows image, EncodeOptions options, CancellationToken cancellation)
    {
        EncoderChoices.Check(image.Info, options);
        options = options.SettledFor(image.Info);
        var workers = new Workers(options.Threads);
        using var call = workers.Start(new(options.Limits.MaxMemory), cancellation);
        FloatPrecision.Check(image, options.Target, workers);
        CodedImage result = InOnePass(image.Info, options, workers, image.IsInMemory)?.Encode(image, workers) ?? LossyRoute.Encode(image, options, workers);
        options.Progress?.Report(1);
        return result;
    }

    /// <summary>An encoder for rows that come only once.</summary>
    public static IRowEncoder ForRows(ImageInfo image, EncodeOptions options, Workers workers)
    {
        EncoderChoices.Check(image, options);
        options = options.SettledFor(image);
        return InOnePass(image, options, workers) ?? new SpoolingEncoder(image, options, workers);
    }

    private static IRowEncoder? InOnePass(ImageInfo image, EncodeOptions options, Workers workers, bool isInMemory = false)
    {
        if (options.Target.BoundFor(image.Layout) is { } bound)
        {
            return EncoderChoices.IsWaveletOnly(options) ? new SinglePass(image, options, 0, workers) : new PixelPass(image, options, bound, workers);
        }

        return !LossyRoute.MayStream(image, options) || isInMemory ? null
            : LossyRoute.MayUseGraphics(image, options) ? new SortingEncoder(image, options, workers)
            : LossyRoute.AtQuality(image, options, workers);
    }
}
