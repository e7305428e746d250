namespace WaveletCodec.Files.Rows;

/// <summary>An image that is held whole.</summary>
internal sealed class WholeImageSource(PixelView view) : ImageSource
{
    public override ImageInfo Image { get; } = new(view.Width, view.Height, view.Layout) { Metadata = view.Metadata };

    public override void ReadRows(int firstRow, Span<byte> destination)
    {
        for (int row = firstRow, rowBytes = RowBytes; !destination.IsEmpty; row++, destination = destination[rowBytes..])
        {
            view.Pixels.Span.Slice(row * view.Stride, rowBytes).CopyTo(destination);
        }
    }

    public override PixelView ReadAll() => view.Stride == RowBytes ? view : base.ReadAll();
}
