using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Gathers a caller's rows, in a file's order of channels, into strips of one height.</summary>
internal sealed class StripBuffer(ImageInfo image, int height) : IDisposable
{
    private readonly PooledPixels memory = new(image.Width, Math.Min(height, image.Height), image.Layout.InFileOrder);
    private int top, filled;

    /// <summary>Takes the next rows, and gives each strip that they complete, with its first row's number. It is valid until the next.</summary>
    public IEnumerable<(PixelView Pixels, int Top)> Add(Strip rows)
    {
        for (int y = 0; y < rows.Count; y++)
        {
            ChannelOrder.Gather(rows.View, rows.FirstRow + y, memory.Buffer.Line(0, filled++));
            if (filled == height || top + filled == image.Height)
            {
                yield return (memory.Top(filled).View, top);
                (top, filled) = (top + filled, 0);
            }
        }
    }

    /// <summary>All of an image in such strips.</summary>
    public static IEnumerable<(PixelView Pixels, int Top)> Of(ImageRows image, int height, Workers workers)
    {
        using var buffer = new StripBuffer(image.Info, height);
        foreach (var strip in image.Strips(Batching.Rows(workers)).SelectMany(buffer.Add))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            yield return strip;
        }
    }

    public void Dispose() => memory.Dispose();
}
