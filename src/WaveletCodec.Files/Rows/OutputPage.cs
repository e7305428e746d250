namespace WaveletCodec.Files.Rows;

/// <summary>A picture for a writer: rows in a layout that its format holds, and the metadata to take what it can from.</summary>
internal sealed record OutputPage(ImageSource Rows, PendingMetadata Metadata)
{
    public ImageInfo Image => Rows.Image;
}
