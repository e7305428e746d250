namespace WaveletCodec.Cli.Files;

/// <summary>An opened image file that gives its rows from the top, interleaved and without padding.</summary>
internal abstract class ImageSource
{
    public abstract ImageInfo Image { get; }

    /// <summary>Whether the rows can be read more than once.</summary>
    public abstract bool CanRewind { get; }

    /// <summary>The size of the file, as far as it is known.</summary>
    public abstract long FileLength { get; }

    /// <summary>A <see cref="RowSource"/>.</summary>
    public abstract void ReadRows(int firstRow, int rowCount, Span<byte> destination);

    public virtual PixelView ReadAll()
    {
        byte[] pixels = Bands.AllocateWhole(Image);
        ReadRows(0, Image.Height, pixels);
        return new(pixels, Image.Width, Image.Height, Image.Layout) { Metadata = Image.Metadata };
    }
}

/// <summary>An image that had to be decoded whole.</summary>
internal sealed class WholeImageSource(PixelView view, long fileLength) : ImageSource
{
    public override ImageInfo Image { get; } = new(view.Width, view.Height, view.Layout) { Metadata = view.Metadata };

    public override bool CanRewind => true;

    public override long FileLength => fileLength;

    public override void ReadRows(int firstRow, int rowCount, Span<byte> destination) =>
        view.Pixels.Span.Slice(firstRow * view.Stride, rowCount * view.Stride).CopyTo(destination);

    public override PixelView ReadAll() => view;
}
