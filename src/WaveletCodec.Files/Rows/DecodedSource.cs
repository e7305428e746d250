namespace WaveletCodec.Files.Rows;

/// <summary>The rows of a <c>.wvl</c> or JPEG 2000 file as they are decoded. The decoder converts them itself, before it rounds.</summary>
internal sealed class DecodedSource(IDisposable reader, Func<PixelBuffer, int> read, ImageInfo image) : ImageSource
{
    private byte[] buffer = [];

    public DecodedSource(WaveletReader reader, ImageInfo image, CancellationToken cancellation)
        : this(reader, rows => reader.ReadRows(rows, cancellation), image)
    {
    }

    public override ImageInfo Image => image;

    public override bool CanRewind => false;

    public override ImageSource ConvertTo(PixelLayout layout) => new DecodedSource(reader, read, image with { Layout = layout });

    public override void ReadRows(int firstRow, Memory<byte> destination)
    {
        while (!destination.IsEmpty)
        {
            int rows = read(new(destination, image.Width, destination.Length / RowBytes, image.Layout));
            destination = rows > 0 ? destination[(rows * RowBytes)..] : throw new InvalidOperationException("Rows past the last were asked for.");
        }
    }

    public override void ReadRows(int firstRow, Span<byte> destination)
    {
        buffer = buffer.Length < destination.Length ? new byte[destination.Length] : buffer;
        ReadRows(firstRow, buffer.AsMemory(0, destination.Length));
        buffer.AsSpan(0, destination.Length).CopyTo(destination);
    }

    public override void Dispose()
    {
        reader.Dispose();
        base.Dispose();
    }
}
