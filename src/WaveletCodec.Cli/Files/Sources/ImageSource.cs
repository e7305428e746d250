namespace WaveletCodec.Cli.Files.Sources;

/// <summary>An image that gives its rows from the top, interleaved and without padding.</summary>
internal abstract class ImageSource
{
    public abstract ImageInfo Image { get; }

    /// <summary>Fills the destination with whole rows. Calls run from top to bottom without gaps.</summary>
    public abstract void ReadRows(int firstRow, Memory<byte> destination);

    public virtual PixelView ReadAll()
    {
        byte[] pixels = Bands.AllocateWhole(Image);
        ReadRows(0, pixels);
        return new(pixels, Image.Width, Image.Height, Image.Layout) { Metadata = Image.Metadata };
    }

    /// <summary>Reads every row through one small buffer, which the receiver may change.</summary>
    public void ForEachBand(Action<Memory<byte>> receive)
    {
        var (rows, rowBytes) = (Bands.Rows(Image), Bands.RowBytes(Image));
        byte[] buffer = GC.AllocateUninitializedArray<byte>(rows * rowBytes);
        for (int row = 0; row < Image.Height; row += Math.Min(rows, Image.Height - row))
        {
            var band = buffer.AsMemory(0, Math.Min(rows, Image.Height - row) * rowBytes);
            ReadRows(row, band);
            receive(band);
        }
    }
}
