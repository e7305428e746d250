using System.Buffers;

namespace WaveletCodec.Support;

/// <summary>Rows of pixels without padding, in memory from the shared pool.</summary>
internal sealed class PooledPixels : IDisposable
{
    private readonly MemoryBudget? budget = MemoryBudget.Current;
    private byte[]? bytes;

    /// <param name="width">Pixels per row.</param>
    /// <param name="height">Number of rows.</param>
    /// <param name="layout">What a pixel holds.</param>
    /// <param name="mayBeShorter">Whether fewer rows will do, where that many would take a great deal of memory.</param>
    public PooledPixels(int width, int height, PixelLayout layout, bool mayBeShorter = false)
    {
        long rowBytes = (long)width * layout.BytesPerPixel;
        height = mayBeShorter ? (int)Math.Clamp((16 << 20) / rowBytes, 1, height) : height;
        if ((Int128)rowBytes * height > Array.MaxLength)
        {
            throw new LimitExceededException($"{width}x{height} pixels do not fit one array. Read them in strips, or ask for a region or a reduced size.", "Array.MaxLength");
        }

        budget?.Take(rowBytes * height);
        bytes = ArrayPool<byte>.Shared.Rent((int)(rowBytes * height));
        Buffer = new PixelBuffer(bytes.AsMemory(0, (int)(rowBytes * height)), width, height, layout);
    }

    public PixelBuffer Buffer { get; }

    /// <summary>The start of the same memory, as a shorter image.</summary>
    public PixelBuffer Top(int rows) =>
        new(Buffer.Pixels[..(Buffer.Pixels.Length / Buffer.View.Height * rows)], Buffer.View.Width, rows, Buffer.View.Layout);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref bytes, null) is { } rented)
        {
            ArrayPool<byte>.Shared.Return(rented);
            budget?.Give(Buffer.Pixels.Length);
        }
    }
}
