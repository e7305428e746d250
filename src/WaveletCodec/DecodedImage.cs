namespace WaveletCodec;

/// <summary>Decoded pixels in pooled memory. Dispose it once nothing uses <see cref="View"/> any more.</summary>
public sealed class DecodedImage : IDisposable
{
    private readonly PooledPixels pixels;
    private PixelView? view;

    internal DecodedImage(WaveletReader reader, CancellationToken cancellation)
    {
        var (width, height, layout) = reader.Image;
        pixels = new PooledPixels(width, height, layout);
        reader.ReadRows(pixels.Buffer, cancellation);
        view = new PixelView(pixels.Buffer.Pixels, width, height, layout) { Metadata = reader.Image.Metadata };
        Losses = reader.Losses;
    }

    /// <summary>The pixels, interleaved and without padding, with their metadata.</summary>
    public PixelView View => view ?? throw new ObjectDisposedException(nameof(DecodedImage));

    /// <summary>What a partial decode had to do without; otherwise empty.</summary>
    public IReadOnlyList<Loss> Losses { get; }

    /// <summary>Gives the memory back to the pool.</summary>
    public void Dispose()
    {
        view = null;
        pixels.Dispose();
    }
}
