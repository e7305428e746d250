namespace WaveletCodec.Files.Rows;

/// <summary>Lets a source that gives its rows once be read again, by opening it anew.</summary>
internal sealed class ReopenedSource(Func<ImageSource> open) : ImageSource
{
    private ImageSource current = open();
    private bool isUsed;

    public override ImageInfo Image => current.Image;

    public override bool IsCompressed => true;

    public override void ReadRows(int firstRow, Span<byte> destination) => From(firstRow).ReadRows(firstRow, destination);

    public override void ReadRows(int firstRow, Memory<byte> destination) => From(firstRow).ReadRows(firstRow, destination);

    public override void Dispose()
    {
        current.Dispose();
        base.Dispose();
    }

    private ImageSource From(int firstRow)
    {
        if (firstRow == 0 && isUsed)
        {
            current.Dispose();
            current = open();
        }

        isUsed = true;
        return current;
    }
}
