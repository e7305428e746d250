namespace WaveletCodec;

/// <summary>Decoded pixels in pooled memory. Once it is disposed, reading the pixels of a <see cref="View"/> that was kept throws.</summary>
public sealed class DecodedImage : IDisposable
{
    private readonly PooledPixels pixels;
    private readonly LentMemory lent;
    private PixelView? view;

    /// <param name="image">The size, layout and metadata.</param>
    /// <param name="fill">Decodes into the memory, and says what was lost.</param>
    internal DecodedImage(ImageInfo image, Func<PixelBuffer, IReadOnlyList<Loss>> fill)
    {
        var (width, height, layout) = image;
        pixels = new PooledPixels(width, height, layout);
        Losses = fill(pixels.Buffer);
        lent = new(pixels.Buffer.Pixels);
        view = new PixelView(lent.Memory, width, height, layout) { Metadata = image.Metadata };
    }

    /// <summary>The pixels, interleaved and without padding, with their metadata.</summary>
    public PixelView View => view ?? throw new ObjectDisposedException(nameof(DecodedImage));

    /// <summary>What a partial decode had to do without; otherwise empty.</summary>
    public IReadOnlyList<Loss> Losses { get; }

    /// <summary>Gives the memory back to the pool.</summary>
    public void Dispose()
    {
        view = null;
        if (lent.Recall())
        {
            pixels.Dispose();
        }
    }
}
