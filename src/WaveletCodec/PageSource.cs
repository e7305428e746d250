using WaveletCodec.Pipeline.Encoding;

namespace WaveletCodec;

/// <summary>One page for <see cref="WaveletPages.Encode"/>. Its pixels must stay as they are until the next page is asked for.</summary>
public sealed class PageSource
{
    /// <summary>A page that is in memory.</summary>
    /// <param name="image">The pixels and their metadata.</param>
    public PageSource(PixelView image) => Rows = ImageRows.Of(Argument.NotNull(image));

    /// <summary>A page that is read in strips.</summary>
    /// <param name="image">The size, layout and metadata.</param>
    /// <param name="rows">Supplies the pixels.</param>
    public PageSource(ImageInfo image, RowSource rows) => Rows = ImageRows.Of(Argument.NotNull(image), Argument.NotNull(rows));

    internal ImageRows Rows { get; }
}
