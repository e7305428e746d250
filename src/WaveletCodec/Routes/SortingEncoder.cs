using WaveletCodec.Container;
using WaveletCodec.Pipeline;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;

namespace WaveletCodec.Routes;

/// <summary>
/// Encodes at a quality from rows that come once. It holds the top of the image back and looks at it. A photograph then streams through the
/// wavelet, and anything that may be drawn is put aside for the routes that read it again.
/// </summary>
internal sealed class SortingEncoder(ImageInfo image, EncodeOptions options, Workers workers) : IRowEncoder
{
    private readonly int topRows = TopRows(image, options.Effort);
    private readonly ContentSurvey survey = new(image, TopRows(image, options.Effort));
    private readonly RowSpool spool = new(image);
    private SinglePass? stream;
    private int held;

    /// <summary>The rows that decide.</summary>
    public static int TopRows(ImageInfo image, Effort effort) =>
        (int)Math.Clamp((effort == Effort.Fast ? 2 << 20 : 8 << 20) / ((long)image.Width * image.Layout.BytesPerPixel), 1, image.Height);

    public void Add(Strip rows)
    {
        if (held < topRows)
        {
            Strip top = rows.Slice(0, topRows - held);
            survey.Add(top);
            spool.Add(top, workers.Cancellation);
            (held, rows) = (held + top.Count, rows.Slice(top.Count, rows.Count));
            if (held == topRows && !survey.MayWantGraphics)
            {
                StartStream();
            }
        }

        if (stream is null)
        {
            spool.Add(rows, workers.Cancellation);
        }
        else if (rows.Count > 0)
        {
            stream.Add(rows);
        }
    }

    public CodedImage Finish() => stream?.Finish() ?? LossyRoute.Encode(spool.Rows, options, workers);

    public void Dispose()
    {
        stream?.Dispose();
        spool.Dispose();
        survey.Dispose();
    }

    private void StartStream()
    {
        stream = LossyRoute.AtQuality(image, options, workers);
        int taken = 0;
        foreach (Strip rows in spool.Top(held).Strips(Batching.Rows(workers)))
        {
            // The stream's memory grows as this shrinks.
            spool.ForgetAbove(taken += rows.Count);
            stream.Add(rows);
        }

        spool.Dispose();
    }
}
