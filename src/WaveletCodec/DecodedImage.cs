namespace WaveletCodec;

/// <summary>Decoded pixels in pooled memory. Dispose it once nothing uses <see cref="View"/> any more.</summary>
public sealed class DecodedImage : IDisposable
{
    private readonly PooledPixels pixels;
    private PixelView? view;

    /// <param name="image">The size, layout and metadata.</param>
    /// <param name="fill">Decodes into the memory, and says what was lost.</param>
    internal DecodedImage(ImageInfo image, Func<PixelBuffer, IReadOnlyList<Loss>> fill)
    {
        var (width, height, layout) = image;
        pixels = new PooledPixels(width, height, layout);
        Losses = fill(pixels.Buffer);
        view = new PixelView(pixels.Buffer.Pixels, width, height, layout) { Metadata = image.Metadata };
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
