namespace WaveletCodec.Files.Rows;

/// <summary>An image that gives its rows from the top, interleaved and without padding.</summary>
internal abstract class ImageSource : IDisposable
{
    private const int MostRowsAtOnce = 64, MostBytesAtOnce = 1 << 20;

    public abstract ImageInfo Image { get; }

    public int RowBytes => Image.RowBytes;

    /// <summary>Whether the rows can be read again, by asking for row 0.</summary>
    public virtual bool CanRewind => true;

    /// <summary>Whether reading them again means decompressing them again.</summary>
    public virtual bool IsCompressed => false;

    /// <summary>Fills the destination with whole rows. Calls run from top to bottom without gaps.</summary>
    public abstract void ReadRows(int firstRow, Span<byte> destination);

    /// <summary>The same, for a source that would need a copy to fill a span.</summary>
    public virtual void ReadRows(int firstRow, Memory<byte> destination) => ReadRows(firstRow, destination.Span);

    /// <summary>These rows in another range of whole numbers, or with grey repeated into RGB.</summary>
    public virtual ImageSource ConvertTo(PixelLayout layout) => layout == Image.Layout ? this : new RescaledSource(this, layout);

    public ImageSource With(ImageMetadata metadata) => metadata == Image.Metadata ? this : new Relabelled(this, Image with { Metadata = metadata });

    public virtual PixelView ReadAll()
    {
        byte[] pixels = Image.AllocateWhole();
        ReadRows(0, pixels.AsMemory());
        return new(pixels, Image.Width, Image.Height, Image.Layout) { Metadata = Image.Metadata };
    }

    /// <summary>Reads every row through one buffer, which the receiver may change. It is worth a system call, and stays in the cache.</summary>
    public void ForEachBatch(Action<Memory<byte>> receive, CancellationToken cancellation)
    {
        int rows = Math.Min(MostRowsAtOnce, Image.RowsIn(MostBytesAtOnce));
        byte[] buffer = GC.AllocateUninitializedArray<byte>(rows * RowBytes);
        for (int row = 0; row < Image.Height; row += rows)
        {
            cancellation.ThrowIfCancellationRequested();
            var batch = buffer.AsMemory(0, Math.Min(rows, Image.Height - row) * RowBytes);
            ReadRows(row, batch);
            receive(batch);
        }
    }

    public virtual void Dispose()
    {
    }

    private sealed class Relabelled(ImageSource source, ImageInfo image) : ImageSource
    {
        public override ImageInfo Image => image;

        public override bool CanRewind => source.CanRewind;

        public override bool IsCompressed => source.IsCompressed;

        public override void ReadRows(int firstRow, Span<byte> destination) => source.ReadRows(firstRow, destination);

        public override void ReadRows(int firstRow, Memory<byte> destination) => source.ReadRows(firstRow, destination);

        public override ImageSource ConvertTo(PixelLayout layout) => source.ConvertTo(layout).With(image.Metadata);

        public override PixelView ReadAll() => new(source.ReadAll().Pixels, image.Width, image.Height, image.Layout) { Metadata = image.Metadata };

        public override void Dispose()
        {
            source.Dispose();
            base.Dispose();
        }
    }
}
