namespace WaveletCodec.Files.Rows;

/// <summary>Another source, changed row by row.</summary>
internal abstract class ChangedSource(ImageSource source, ImageInfo image) : ImageSource
{
    private const int BytesAtOnce = 1 << 18;

    private byte[]? stored;

    public override ImageInfo Image => image;

    public override bool CanRewind => source.CanRewind;

    public override bool IsCompressed => source.IsCompressed;

    protected PixelLayout From { get; } = source.Image.Layout;

    public override void ReadRows(int firstRow, Span<byte> destination)
    {
        int most = source.Image.RowsIn(BytesAtOnce);
        stored ??= new byte[most * source.RowBytes];
        while (!destination.IsEmpty)
        {
            int rows = Math.Min(most, destination.Length / RowBytes);
            var pixels = stored.AsMemory(0, rows * source.RowBytes);
            source.ReadRows(firstRow, pixels);
            Change(pixels.Span, destination[..(rows * RowBytes)]);
            firstRow += rows;
            destination = destination[(rows * RowBytes)..];
        }
    }

    public override void Dispose()
    {
        source.Dispose();
        base.Dispose();
    }

    /// <summary>Makes the new pixels from as many old ones, which it may overwrite.</summary>
    protected abstract void Change(Span<byte> pixels, Span<byte> destination);
}
