using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>A file, with its error if that was measured: the squares of all samples' errors, or what its score by eye lacks of 100.</summary>
internal readonly record struct PassResult(CodedImage Image, double Error);

/// <summary>Takes an image through the stages of <see cref="SinglePass"/> as often as a search asks, and keeps its transform where it can.</summary>
internal sealed class RepeatedPasses(ImageRows image, EncodeOptions options, Workers workers) : IDisposable
{
    private ImageAnalysis? lossy;
    private double progress;

    public ImageInfo Image => image.Info;

    public EncodeOptions Options => options;

    public Workers Workers => workers;

    /// <summary>The share of the progress that is left which the next pass takes. A search does not know how many it needs.</summary>
    public double ProgressShare { get; set; } = 1;

    /// <summary>The coding of any lossy pass, but for its steps.</summary>
    public WaveletCoding Coding => field ??= EncoderChoices.Coding(image.Info, options, image.Info.Layout.Range / 16f);

    /// <summary>The lossy transform, which stays from pass to pass.</summary>
    public ImageAnalysis Analysis => lossy ??= new ImageAnalysis(Coding, workers, isMeasured: options.Target.Kind is TargetKind.Psnr or TargetKind.Score);

    /// <summary>Codes the image at a step, where 0 is lossless. For a PSNR or a score it measures the error too.</summary>
    public PassResult Pass(float step, SearchChoices? choices = null, long mostBytes = long.MaxValue)
    {
        if (step > 0)
        {
            Analysis.Step = step;
            WaveletCoding lossyCoding = EncoderChoices.Coding(image.Info, options, step);
            return Pass(choices?.Steady(lossyCoding) ?? lossyCoding, Analysis, choices, mostBytes);
        }

        // One transform's memory at a time.
        ReleaseTransform();
        if (!EncoderChoices.IsWaveletOnly(options))
        {
            return new(PixelPass.Exact(image, options, mostBytes, workers), 0);
        }

        WaveletCoding coding = EncoderChoices.Coding(image.Info, options, 0);
        using var lossless = new ImageAnalysis(coding, workers);
        return Pass(coding, lossless, choices, mostBytes);
    }

    /// <summary>Goes through the tiles of <see cref="Analysis"/>, as their coefficients are ready.</summary>
    public IEnumerable<TileRange> Transform() => Transform(Analysis);

    public void Dispose() => ReleaseTransform();

    private void ReleaseTransform()
    {
        lossy?.Dispose();
        lossy = null;
    }

    private PassResult Pass(WaveletCoding coding, ImageAnalysis analysis, SearchChoices? choices, long mostBytes)
    {
        using var pass = new EncodePass(coding, analysis, workers, choices) { MostBytes = mostBytes, IsScored = options.Target.Kind == TargetKind.Score };
        foreach (TileRange tiles in Transform(analysis))
        {
            pass.CodeTiles(tiles);
        }

        if (analysis.Source is not null)
        {
            // The measurement has written over the coefficients.
            analysis.Rewind();
        }

        return new(pass.Finish(image.Info.Metadata), pass.Error);
    }

    private IEnumerable<TileRange> Transform(ImageAnalysis analysis)
    {
        (double start, int count) = (progress, Coding.Tiles.Count);
        bool isAtHand = analysis.HoldsWholeImage && analysis.RowsTaken == image.Info.Height;
        if (!isAtHand)
        {
            analysis.Rewind();
        }

        foreach (TileRange tiles in isAtHand ? [new TileRange(0, count)] : image.Strips(Batching.Rows(workers)).SelectMany(analysis.Push))
        {
            yield return tiles;
            options.Progress?.Report(progress = start + ((1 - start) * ProgressShare * tiles.End / count));
        }
    }
}
