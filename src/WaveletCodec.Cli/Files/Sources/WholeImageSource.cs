namespace WaveletCodec.Cli.Files.Sources;

/// <summary>An image that had to be decoded whole.</summary>
internal sealed class WholeImageSource(PixelView view, long fileLength = 0) : FileSource
{
    public override ImageInfo Image { get; } = new(view.Width, view.Height, view.Layout) { Metadata = view.Metadata };

    public override bool CanRewind => true;

    public override long FileLength => fileLength;

    public override void ReadRows(int firstRow, int rowCount, Span<byte> destination) =>
        view.Pixels.Span.Slice(firstRow * view.Stride, rowCount * view.Stride).CopyTo(destination);

    public override PixelView ReadAll() => view;
}
