namespace WaveletCodec.Cli.Files;

/// <summary>Memory for rows on their way through.</summary>
internal static class Bands
{
    private const int MostRows = 64;
    private const int MostBytes = 1 << 20;

    public static int RowBytes(ImageInfo image) => checked(image.Width * image.Layout.BytesPerPixel);

    /// <summary>Enough rows to make a system call worth its cost, and few enough to stay in the cache.</summary>
    public static int Rows(ImageInfo image) => Math.Clamp(MostBytes / RowBytes(image), 1, Math.Min(MostRows, image.Height));

    public static byte[] AllocateWhole(ImageInfo image)
    {
        CheckFitsWhole(image.Width, image.Height, image.Layout.BytesPerPixel);
        return GC.AllocateUninitializedArray<byte>(image.Height * RowBytes(image));
    }

    public static void CheckFitsWhole(int width, int height, int bytesPerPixel)
    {
        if ((long)width * height * bytesPerPixel > Array.MaxLength)
        {
            throw new NotSupportedException($"{width}x{height} pixels take over 2 GiB. Only Netpbm files are coded without holding the whole image.");
        }
    }
}
