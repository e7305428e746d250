using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Makes the small wavelet picture that gives a file of pixel tiles its cheap thumbnail, and its whole outline when it is cut.</summary>
internal sealed class PreviewEncoder : IDisposable
{
    public const int Halvings = 3;

    // The most of the pixels' bytes that a preview may add, and the qualities that are tried for it in turn.
    private const double MostShare = 0.008;
    private static readonly double[] Qualities = [80, 60];

    // A smaller picture decodes whole in no time, and a preview's fields alone would pass that share.
    private const int LeastPixels = 128 * 128;

    private readonly EncodeOptions options;
    private readonly Workers workers;
    private readonly BoxReducer reducer;
    private readonly RowSpool spool;
    private readonly PixelBuffer row;
    private int rowsLeft;

    public PreviewEncoder(ImageInfo image, EncodeOptions options, Workers workers)
    {
        var small = new ImageInfo(Integers.ShiftUp(image.Width, Halvings), Integers.ShiftUp(image.Height, Halvings), image.Layout.InFileOrder);
        (this.options, this.workers, rowsLeft) = (new EncodeOptions { Effort = Effort.Fast, Limits = options.Limits }, workers, image.Height);
        (reducer, spool) = (new BoxReducer(small.Layout, image.Width, Halvings), new RowSpool(small));
        row = new PixelBuffer(new byte[small.Width * small.Layout.BytesPerPixel], small.Width, 1, small.Layout);
    }

    public static bool Suits(ImageInfo image) => (long)image.Width * image.Height >= LeastPixels;

    /// <summary>Takes the next full-size rows, in a file's order.</summary>
    public void Add(PixelView rows)
    {
        for (int y = 0; y < rows.Height; y++)
        {
            reducer.Add(rows.Line(0, y));
            if (--rowsLeft == 0 || reducer.RowsAdded == 1 << Halvings)
            {
                reducer.Take(row.Line(0, 0));
                spool.Add(new Strip(row.View), workers.Cancellation);
            }
        }
    }

    /// <summary>Gives the preview, or null if it would cost too much beside the pixels or could not show their missing samples.</summary>
    public CodedImage? Finish(long pixelBytes)
    {
        SampleSurvey? survey = SampleSurvey.IsNeeded(spool.Rows.Info.Layout) ? new SampleSurvey(spool.Rows, workers) : null;
        foreach (double quality in survey is { HasMissing: true } ? [] : Qualities)
        {
            CodedImage coded = survey is null
                ? new SinglePass(spool.Rows.Info, options, EncoderChoices.Step(quality, row.View.Layout), workers).Encode(spool.Rows, workers)
                : new RangedImage(spool.Rows, survey, survey.Ranges(), workers).Encode(options, quality);
            if (coded.Info.Length <= MostShare * pixelBytes)
            {
                return coded;
            }

            coded.Dispose();
        }

        return null;
    }

    public void Dispose() => spool.Dispose();
}
