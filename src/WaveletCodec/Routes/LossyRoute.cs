using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.RateControl;

namespace WaveletCodec.Routes;

/// <summary>Takes an image that can be read again to a lossy target, by the route that suits its content. Where the exact file is no larger, it gives that.</summary>
internal sealed class LossyRoute
{
    // The exact file of a photograph is larger than one at this step, in the samples' own units, and takes more than a bit a sample.
    private const float FineStep = 4;

    // With so few pixels the header decides, and the exact file costs no time.
    private const int FewPixels = 64 * 64;

    private const long MostSortedBytes = 256 << 20;

    private readonly ImageRows image;
    private readonly EncodeOptions options;
    private readonly Workers workers;
    private readonly ContentSurvey? drawn;

    private LossyRoute(ImageRows image, EncodeOptions options, Workers workers)
    {
        (this.image, this.options, this.workers) = (image, options, workers);

        // Rows that come once are sorted by their top, and the file must not depend on how the rows came.
        drawn = MayUseGraphics(image.Info, options)
            && (!MayStream(image.Info, options) || ContentSurvey.Of(image, SortingEncoder.TopRows(image.Info, options.Effort), workers).MayWantGraphics)
            && ContentSurvey.Of(image, image.Info.Height, workers) is { WantsGraphics: true } survey ? survey : null;
    }

    private PixelLayout Layout => image.Info.Layout;

    private bool MayBeSmallestExact => drawn is not null || HasFewPixels(image.Info);

    public static CodedImage Encode(ImageRows image, EncodeOptions options, Workers workers)
    {
        var route = new LossyRoute(image, options, workers);
        return !MayUseGraphics(image.Info, options) ? route.Lossy()
            : options.Target.Kind is TargetKind.Bytes or TargetKind.BitsPerPixel ? route.WithinSize(options.Target.BytesFor(image.Info))
            : route.OrExact(route.Lossy());
    }

    /// <summary>Whether anything but the wavelet may be tried. A quality on an image far larger than any screen keeps to one pass, which needs no copy of it on disk.</summary>
    public static bool MayUseGraphics(ImageInfo image, EncodeOptions options) => !EncoderChoices.IsWaveletOnly(options)
        && (options.Target.Kind != TargetKind.Quality || (long)image.Width * image.Height * image.Layout.BytesPerPixel <= MostSortedBytes);

    /// <summary>Whether a photograph would meet the target in one pass, with no need to look at it first or at its exact file afterwards.</summary>
    public static bool MayStream(ImageInfo image, EncodeOptions options) =>
        options.Target.Kind == TargetKind.Quality && !SampleSurvey.IsNeeded(image.Layout)
        && (!MayUseGraphics(image, options) || (!HasFewPixels(image) && EncoderChoices.Step(options.Target.Value, image.Layout) > FineStep));

    public static SinglePass AtQuality(ImageInfo image, EncodeOptions options, Workers workers) =>
        new(image, options, EncoderChoices.Step(options.Target.Value, image.Layout), workers);

    private static bool HasFewPixels(ImageInfo image) => (long)image.Width * image.Height <= FewPixels;

    private CodedImage WithinSize(long limit)
    {
        // The range route tries the exact file itself.
        bool isExactFirst = !Layout.IsWide && Layout.NoData is null && (MayBeSmallestExact || IsDense(limit));
        if (isExactFirst && Exact(limit) is { } exact)
        {
            return exact;
        }

        try
        {
            CodedImage lossy = Lossy();
            return !isExactFirst && IsFine(lossy.Header) && Exact(limit) is { } fitting ? CodedImage.Either(fitting, lossy, isFirst: true) : lossy;
        }
        catch (TargetTooSmallException failure) when (MayBeSmallestExact)
        {
            using CodedImage? smallest = Exact(failure.SmallestBytes);
            throw new TargetTooSmallException(limit, smallest?.Info.Length ?? failure.SmallestBytes);
        }
    }

    private CodedImage OrExact(CodedImage lossy)
    {
        try
        {
            long length = lossy.Info.Length;
            bool isWorthTrying = lossy.Header.Pixels?.Bound != 0
                && (MayBeSmallestExact || IsFine(lossy.Header) || (options.Target.Kind != TargetKind.Quality && IsDense(length)));
            return isWorthTrying && Exact(length) is { } exact ? CodedImage.Either(exact, lossy, isFirst: true) : lossy;
        }
        catch
        {
            lossy.Dispose();
            throw;
        }
    }

    private CodedImage Lossy()
    {
        TargetKind kind = options.Target.Kind;
        bool isSurveyed = kind == TargetKind.Quality ? SampleSurvey.IsNeeded(Layout) : Layout.IsWide || Layout.NoData is not null;

        // Only the range route keeps real samples off the no-data value.
        if (isSurveyed && new SampleSurvey(image, workers) is var survey && (Layout.IsWide || Layout.NoData is not null || !survey.FillsDeclaredRange()))
        {
            return RangeRoute.Encode(image, options, survey, workers);
        }

        CodedImage? found = drawn is not null ? MixedRoute.Encode(image, options, drawn.Content, workers) : kind switch
        {
            TargetKind.Quality => AtQuality(image.Info, options, workers).Encode(image, workers),
            TargetKind.Score => ScoreSearch.WithWavelet(image, options, workers),
            _ => TargetSearch.Run(image, options, workers),
        };
        return found ?? (!EncoderChoices.IsWaveletOnly(options) ? Exact(long.MaxValue)!
            : EncoderChoices.AllowsLossless(options) ? new SinglePass(image.Info, options with { Progress = null }, 0, workers).Encode(image, workers)
            : throw EncoderChoices.OutOfReach(options.Target));
    }

    private bool IsDense(long bytes) => bytes > (long)image.Info.Width * image.Info.Height * Layout.Channels / 8;

    private bool IsFine(Header header) =>
        header.Wavelet is { } wavelet && !Layout.IsFloat && wavelet.Step * (header.Ranges?.Channels.Max(range => range.Span) / ushort.MaxValue ?? 1) <= FineStep;

    // The exact file, if it takes no more than so many bytes.
    private CodedImage? Exact(long mostBytes)
    {
        CodedImage exact = PixelPass.Exact(image, options, mostBytes, workers);
        if (exact.Info.Length <= mostBytes)
        {
            return exact;
        }

        exact.Dispose();
        return null;
    }
}
