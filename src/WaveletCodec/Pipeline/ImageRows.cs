namespace WaveletCodec.Pipeline;

/// <summary>Takes <paramref name="count"/> rows of a view, from <paramref name="firstRow"/> on.</summary>
internal delegate void BandConsumer(PixelView view, int firstRow, int count);

/// <summary>An image that can be read from top to bottom as often as a search needs.</summary>
internal sealed record ImageRows(ImageInfo Info, Action<int, BandConsumer> ReadInBands)
{
    public static ImageRows Of(PixelView view) =>
        new(new ImageInfo(view.Width, view.Height, view.Layout) { Metadata = view.Metadata }, (rows, consume) =>
        {
            for (int y = 0; y < view.Height; y += rows)
            {
                consume(view, y, Math.Min(rows, view.Height - y));
            }
        });

    public static ImageRows Of(ImageInfo image, RowSource source) => new(image, (rows, consume) =>
    {
        using var band = new PooledPixels(image.Width, Math.Min(rows, image.Height), image.Layout, mayBeShorter: true);
        for (int y = 0; y < image.Height; y += band.Buffer.View.Height)
        {
            PixelBuffer buffer = band.Top(Math.Min(band.Buffer.View.Height, image.Height - y));
            source(y, buffer.View.Height, buffer.Pixels.Span);
            consume(buffer.View, 0, buffer.View.Height);
        }
    });
}
