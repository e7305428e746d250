using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Takes a stage's rows one at a time, while the stage makes them in strips that keep its threads busy.</summary>
internal sealed class RowCursor(IPixelStage stage, Region area, PixelLayout layout, Workers workers) : IDisposable
{
    private readonly PooledPixels strip = new(area.Width, Math.Min(area.Height, Batching.Rows(workers)), layout, mayBeShorter: true);
    private int rowsTaken;

    /// <summary>The next row, which is valid until the one after it is asked for.</summary>
    public ReadOnlySpan<byte> Next()
    {
        int height = strip.Buffer.View.Height, y = rowsTaken % height;
        if (y == 0)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            stage.Read(strip.Top(Math.Min(height, area.Height - rowsTaken)));
        }

        rowsTaken++;
        return strip.Buffer.View.Line(0, y);
    }

    public void Dispose()
    {
        strip.Dispose();
        stage.Dispose();
    }
}
