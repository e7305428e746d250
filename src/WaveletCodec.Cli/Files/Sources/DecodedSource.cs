namespace WaveletCodec.Cli.Files.Sources;

/// <summary>The rows of a <c>.wvl</c> file as they are decoded, in the layout that an output needs.</summary>
internal sealed class DecodedSource(WaveletReader reader, PixelLayout layout, CancellationToken cancellation) : ImageSource
{
    public override ImageInfo Image { get; } = reader.Image with { Layout = layout };

    public override void ReadRows(int firstRow, Memory<byte> destination)
    {
        int rowBytes = Bands.RowBytes(Image);
        while (!destination.IsEmpty)
        {
            int rows = reader.ReadRows(new(destination, Image.Width, destination.Length / rowBytes, layout), cancellation);
            destination = rows > 0 ? destination[(rows * rowBytes)..] : throw new InvalidOperationException("Rows past the last were asked for.");
        }
    }
}
