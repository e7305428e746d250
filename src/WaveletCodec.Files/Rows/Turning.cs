namespace WaveletCodec.Files.Rows;

/// <summary>Applies an EXIF orientation to the pixels, for an image that is to lose the tag.</summary>
internal static class Turning
{
    public static ImageSource Upright(ImageSource source, int orientation, FileWork work)
    {
        if (orientation == Exif.Upright)
        {
            return source;
        }

        work.CheckRoomForWhole(source.Image, copies: 2);
        var image = source.ReadAll();
        int size = image.Layout.BytesPerPixel;
        var (swapsAxes, mirrorsColumns, mirrorsRows) = (Exif.SwapsAxes(orientation), orientation is 2 or 3 or 7 or 8, orientation is 3 or 4 or 6 or 7);
        var (width, height) = swapsAxes ? (image.Height, image.Width) : (image.Width, image.Height);
        byte[] pixels = source.Image.AllocateWhole();
        var stored = image.Pixels.Span;
        for (int y = 0, at = 0; y < height; y++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            for (int x = 0; x < width; x++, at += size)
            {
                var (column, row) = swapsAxes ? (y, x) : (x, y);
                (column, row) = (mirrorsColumns ? image.Width - 1 - column : column, mirrorsRows ? image.Height - 1 - row : row);
                stored.Slice((row * image.Stride) + (column * size), size).CopyTo(pixels.AsSpan(at));
            }
        }

        return new WholeImageSource(new(pixels, width, height, image.Layout));
    }
}
