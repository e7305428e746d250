using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.RateControl;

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
        CodedImage result = InOnePass(image.Info, options, workers)?.Encode(image, workers) ?? InSeveralPasses(image, options, workers);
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

    private static IRowEncoder? InOnePass(ImageInfo image, EncodeOptions options, Workers workers) => options.Target switch
    {
        { } target when target.BoundFor(image.Layout) is { } bound =>
            EncoderChoices.IsWaveletOnly(options) ? new SinglePass(image, options, 0, workers) : new PixelPass(image, options, bound, workers),
        { Kind: TargetKind.Quality } when !SampleSurvey.IsNeeded(image.Layout) => AtQuality(image, options, workers),
        _ => null,
    };

    private static CodedImage InSeveralPasses(ImageRows image, EncodeOptions options, Workers workers)
    {
        if (options.Target.Kind == TargetKind.Score)
        {
            return ScoreSearch.WithWavelet(image, options, workers) ?? Exact(image, options, workers);
        }

        (PixelLayout layout, bool isQuality) = (image.Info.Layout, options.Target.Kind == TargetKind.Quality);
        SampleSurvey? survey = isQuality || layout.IsWide || layout.NoData is not null ? new SampleSurvey(image, workers) : null;

        // Only the range route keeps real samples off the no-data value.
        if (survey is not null && (layout.IsWide || layout.NoData is not null || !survey.FillsDeclaredRange()))
        {
            return RangeRoute.Encode(image, options, survey, workers);
        }

        return isQuality ? AtQuality(image.Info, options, workers).Encode(image, workers) : TargetSearch.Run(image, options, workers);
    }

    private static CodedImage Exact(ImageRows image, EncodeOptions options, Workers workers) => EncoderChoices.AllowsLossless(options)
        ? InOnePass(image.Info, options with { Target = Target.Lossless }, workers)!.Encode(image, workers)
        : throw EncoderChoices.OutOfReach(options.Target);

    private static SinglePass AtQuality(ImageInfo image, EncodeOptions options, Workers workers) =>
        new(image, options, EncoderChoices.Step(options.Target.Value, image.Layout), workers);
}
