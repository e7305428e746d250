namespace WaveletCodec.Cli.Files.Sources;

/// <summary>An image to encode, which can put its rows straight into the encoder's own memory.</summary>
internal abstract class FileSource : ImageSource
{
    /// <summary>Whether the rows can be read more than once.</summary>
    public abstract bool CanRewind { get; }

    /// <summary>The size of the file, as far as it is known.</summary>
    public abstract long FileLength { get; }

    /// <summary>A <see cref="RowSource"/>.</summary>
    public abstract void ReadRows(int firstRow, int rowCount, Span<byte> destination);

    public sealed override void ReadRows(int firstRow, Memory<byte> destination) =>
        ReadRows(firstRow, destination.Length / Bands.RowBytes(Image), destination.Span);
}
