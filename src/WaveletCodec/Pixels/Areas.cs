namespace WaveletCodec.Pixels;

/// <summary>Rectangles of interleaved pixels, within the memory of a larger picture.</summary>
internal static class Areas
{
    public static PixelView Crop(this PixelView view, Region area) => new(view.Pixels[Start(view, area)..], area.Width, area.Height, view.Layout, view.Stride);

    public static PixelBuffer Crop(this PixelBuffer buffer, Region area) =>
        new(buffer.Pixels[Start(buffer.View, area)..], area.Width, area.Height, buffer.View.Layout, buffer.View.Stride);

    public static PixelBuffer Rows(this PixelBuffer buffer, int first, int count) => buffer.Crop(new Region(0, first, buffer.View.Width, count));

    /// <summary>Copies pixels to a buffer of the same size and layout.</summary>
    public static void CopyRowsTo(this PixelView view, PixelBuffer buffer)
    {
        for (int y = 0; y < view.Height; y++)
        {
            view.Line(0, y).CopyTo(buffer.Line(0, y));
        }
    }

    private static int Start(PixelView view, Region area) => (area.Y * view.Stride) + (area.X * view.Layout.BytesPerPixel);

    /// <summary>Copies what two windows on one picture have in common, in any layout that they share.</summary>
    public static void CopyOverlap(PixelView source, Region sourceArea, PixelBuffer destination, Region destinationArea)
    {
        (Region part, int size) = (sourceArea.Intersect(destinationArea), source.Layout.PixelSize);
        for (int plane = 0; plane < source.Layout.Planes; plane++)
        {
            for (int y = part.Y; y < part.Bottom; y++)
            {
                source.Line(plane, y - sourceArea.Y).Slice((part.X - sourceArea.X) * size, part.Width * size)
                    .CopyTo(destination.Line(plane, y - destinationArea.Y)[((part.X - destinationArea.X) * size)..]);
            }
        }
    }
}
