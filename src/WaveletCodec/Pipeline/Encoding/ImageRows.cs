using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>An image that can be read from top to bottom as often as an encoder needs.</summary>
/// <param name="Info">Its size, layout and metadata.</param>
/// <param name="Strips">Gives its rows in strips of at most the given height. Each is valid until the next.</param>
internal sealed record ImageRows(ImageInfo Info, Func<int, IEnumerable<Strip>> Strips)
{
    /// <summary>Whether to read it again costs nothing.</summary>
    public bool IsInMemory { get; private init; }

    public static ImageRows Of(PixelView view) =>
        InPlainLayout(new(view.Width, view.Height, view.Layout) { Metadata = view.Metadata }, rows => Cut(view, rows)) with { IsInMemory = true };

    public static ImageRows Of(ImageInfo image, RowSource source) => InPlainLayout(image, rows => Read(image, source, rows));

    private static ImageRows InPlainLayout(ImageInfo image, Func<int, IEnumerable<Strip>> strips) =>
        image.Layout is null or { IsPlain: true } ? new(image, strips) : new(image with { Layout = image.Layout.Plain }, rows => strips(rows).SelectMany(Bitmaps.ToPlain));

    private static IEnumerable<Strip> Cut(PixelView view, int rows)
    {
        for (int y = 0; y < view.Height; y += Math.Min(rows, view.Height))
        {
            yield return new Strip(view).Slice(y, rows);
        }
    }

    private static IEnumerable<Strip> Read(ImageInfo image, RowSource source, int rows)
    {
        using var memory = new PooledPixels(image.Width, Math.Min(rows, image.Height), image.Layout, mayBeShorter: true);
        for (int y = 0; y < image.Height; y += memory.Buffer.View.Height)
        {
            PixelBuffer buffer = memory.Top(Math.Min(memory.Buffer.View.Height, image.Height - y));
            source(y, buffer.View.Height, buffer.Pixels.Span);
            yield return new Strip(buffer.View);
        }
    }
}
