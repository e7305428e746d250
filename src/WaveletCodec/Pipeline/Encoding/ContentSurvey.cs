using WaveletCodec.Coders.Graphics;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Looks at some of an image's rows as they go by, to tell whether a lossy file would gain by graphics tiles.</summary>
internal sealed class ContentSurvey(ImageInfo image, int height) : IDisposable
{
    private readonly PooledPixels pair = new(image.Width, 2, image.Layout.InFileOrder);
    private readonly int pitch = GraphicsContent.Pitch(height);
    private int rowsTaken;

    public GraphicsContent Content { get; } = new(image.Layout.InFileOrder);

    public bool WantsGraphics => Content.IsDrawn || Content.IsCutOut;

    /// <summary>Whether a picture with this top is worth a look at the rest.</summary>
    public bool MayWantGraphics => Content.MayBeDrawn || Content.IsCutOut;

    /// <summary>Surveys an image's first rows.</summary>
    public static ContentSurvey Of(ImageRows image, int height, Workers workers)
    {
        using var survey = new ContentSurvey(image.Info, height);
        foreach (Strip rows in image.Strips(Batching.Rows(workers)).TakeWhile(_ => survey.rowsTaken < height))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            survey.Add(rows);
        }

        return survey;
    }

    public void Add(Strip rows)
    {
        for (int y = 0; y < rows.Count && rowsTaken < height; y++, rowsTaken++)
        {
            if ((rowsTaken + 1) % pitch == pitch / 2 || rowsTaken % pitch == pitch / 2)
            {
                pair.Buffer.Line(0, 1).CopyTo(pair.Buffer.Line(0, 0));
                ChannelOrder.Gather(rows.View, rows.FirstRow + y, pair.Buffer.Line(0, 1));
            }

            if (rowsTaken % pitch == pitch / 2)
            {
                Content.Add(rowsTaken == 0 ? pair.Buffer.Rows(1, 1).View : pair.Buffer.View, Math.Min(rowsTaken, 1));
            }
        }
    }

    public void Dispose() => pair.Dispose();
}
