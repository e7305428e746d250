using WaveletCodec.Coders.Graphics;
using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.RateControl;

namespace WaveletCodec.Routes;

/// <summary>
/// Lossy coding of screenshots, pages and cut-outs: graphics tiles that accept close colours, over a wavelet picture of whatever is photographic.
/// One step steers both, as the wavelet's step and as the tiles' slack.
/// </summary>
internal sealed class MixedRoute(ImageRows image, EncodeOptions options, bool keepsAlpha, Workers workers)
{
    private const int MostPasses = 10;

    // A size is met from 99% on, and a PSNR up to 0.1 dB over.
    private const double LeastShareOfBytes = 0.9901, LeastShareOfError = 0.9775;

    // Steps as shares of the samples' range. Past the coarse one letters lose their shapes, and the wavelet alone may do better.
    private const float LeastStep = 1f / 1024, CoarseStep = 0.3f, LargestStep = 4;

    private readonly MixedPicture picture = new(image, options, keepsAlpha, workers);
    private readonly EncodeOptions plain = options with { WaveletOnly = true, Progress = null };
    private readonly int range = image.Info.Layout.Range;
    private double progress;

    /// <summary>The file, or null if none reaches a score.</summary>
    public static CodedImage? Encode(ImageRows image, EncodeOptions options, GraphicsContent content, Workers workers)
    {
        var route = new MixedRoute(image, options, content.HasHardAlpha, workers);
        return options.Target.Kind switch
        {
            TargetKind.Quality => route.AtStep(EncoderChoices.Step(options.Target.Value, image.Info.Layout)),
            TargetKind.Psnr => route.AtPsnr(options.Target.Value),
            TargetKind.Score => route.AtScore(options.Target.Value),
            _ => route.WithinSize(options.Target.BytesFor(image.Info)),
        };
    }

    private CodedImage AtStep(float step)
    {
        using PixelTiles graphics = picture.CodeGraphics(step);
        options.Progress?.Report(progress += (1 - progress) / 4);
        CodedImage? wavelet = picture.HasHoles ? new SinglePass(picture.Underneath.Info, plain, step, workers).Encode(picture.Underneath, workers) : null;
        return picture.Join(graphics, wavelet);
    }

    private CodedImage WithinSize(long limit)
    {
        var (mixed, step) = SearchSize(limit, 2 * limit);
        if (mixed is not null && options.Tune == Tune.Visual && step < CoarseStep * range)
        {
            return mixed;
        }

        try
        {
            CodedImage wavelet = TargetSearch.Run(image, plain, workers);
            return mixed is null ? wavelet : CodedImage.Either(mixed, wavelet, Error(mixed) <= Error(wavelet));
        }
        catch (TargetTooSmallException) when (mixed is not null)
        {
            return mixed;
        }
    }

    private (CodedImage? File, float Step) SearchSize(long limit, long exactLength)
    {
        // Sizes fall about as the root of the step, from that of the exact file.
        var steps = new StepSearch(step => Math.Sqrt(1 + (64 * step / range)) / exactLength, 2 / (limit * (1 + LeastShareOfBytes)), LeastStep * range, LargestStep * range);
        (CodedImage? File, float Step) best = default;
        for (int pass = 0; pass < MostPasses && !(best.File?.Info.Length >= limit * LeastShareOfBytes) && steps.Next() is { } step; pass++)
        {
            CodedImage attempt = AtStep(step);
            steps.Record(step, 1.0 / attempt.Info.Length);
            attempt = Refit(attempt, limit);
            bool isBest = attempt.Info.Length <= limit && !(best.File?.Info.Length >= attempt.Info.Length);
            (isBest ? best.File : attempt)?.Dispose();
            best = isBest ? (attempt, step) : best;
        }

        return best;
    }

    // Where a small change of the wavelet's part would meet the size, its own search does that, and the graphics stay.
    private CodedImage Refit(CodedImage attempt, long limit)
    {
        long length = attempt.Info.Length, share = attempt.Header.Wavelet is null ? 0 : attempt.Chunks[ChunkKind.Wavelet].Spool.Length;
        if (Math.Abs(limit - length) >= share / 4 || (length <= limit && length >= limit * LeastShareOfBytes))
        {
            return attempt;
        }

        // The header's length is a number that may take a byte more in the whole file.
        var alone = new FileChunks { [ChunkKind.Wavelet] = attempt.Chunks[ChunkKind.Wavelet] };
        long room = limit - length + new CodedImage(attempt.Header with { Pixels = null }, image.Info.Metadata, alone).Info.Length - 1;
        try
        {
            CodedImage wavelet = TargetSearch.Run(picture.Underneath, plain with { Target = Target.Bytes(room) }, workers);
            wavelet.Chunks[ChunkKind.Graphics] = attempt.Chunks.Take(ChunkKind.Graphics);
            attempt.Dispose();
            return new(wavelet.Header with { Pixels = attempt.Header.Pixels }, image.Info.Metadata, wavelet.Chunks);
        }
        catch (TargetTooSmallException)
        {
            return attempt;
        }
    }

    private CodedImage AtPsnr(double decibels)
    {
        double limit = (double)range * range * (float)Math.Pow(10, -decibels / 10) * 0.999999, bestError = 0;
        var steps = new StepSearch(step => step * step / 400, limit * (1 + LeastShareOfError) / 2, LeastStep * range, LargestStep * range);
        CodedImage? best = null;
        for (int pass = 0; pass < MostPasses && bestError < limit * LeastShareOfError && steps.Next() is { } step; pass++)
        {
            CodedImage attempt = AtStep(step);
            double error = Error(attempt);
            steps.Record(step, Math.Max(error, limit / 16));
            bool isBest = error <= limit && !(best?.Info.Length <= attempt.Info.Length);
            (isBest ? best : attempt)?.Dispose();
            (best, bestError) = (isBest ? attempt : best, error <= limit ? Math.Max(error, bestError) : bestError);
        }

        CodedImage wavelet = TargetSearch.Run(image, plain, workers);
        return best is null ? wavelet : CodedImage.Either(best, wavelet, best.Info.Length <= wavelet.Info.Length);
    }

    private CodedImage? AtScore(double score) => ScoreSearch.Run(score, image.Info.Layout, step =>
    {
        CodedImage file = AtStep(step);
        return new PassResult(file, 100 - DecodedError.Score(image, file, workers));
    });

    private double Error(CodedImage file) => DecodedError.MeanSquare(image, file, workers);
}
