using SkiaSharp;

namespace WaveletCodec.Docs.Tests.Examples;

/// <summary>The examples of docs/apps.md and docs/pages.md.</summary>
internal static class Apps
{
    public static SKBitmap LoadIntoSkia(byte[] file)
    {
        var (width, height, _) = Wavelet.Identify(file).Image;
        var bitmap = new SKBitmap(width, height, SKColorType.Bgra8888, SKAlphaType.Premul);
        var layout = PixelLayout.Bgra8 with { IsPremultiplied = true };
        Wavelet.DecodeInto(file, PixelBuffer.FromAddress(bitmap.GetPixels(), width, height, layout, bitmap.RowBytes));
        return bitmap;
    }

    public static byte[] SaveFromSkia(SKBitmap bitmap)
    {
        var image = new ImageInfo(bitmap.Width, bitmap.Height, PixelLayout.Bgra8 with { IsPremultiplied = true });
        byte[] saved = Wavelet.Encode(bitmap.GetPixelSpan(), image, bitmap.RowBytes, new() { Target = Target.Lossless });
        return saved;
    }

    public static void WritePages(PixelView[] slices, Stream output)
    {
        IEnumerable<PageSource> pages = slices.Select(slice => new PageSource(slice));
        WaveletPages.Encode(pages, output, new() { Target = Target.Bytes(50_000) });
    }

    public static void ReadPages(Stream input, Action<PixelView> show)
    {
        foreach (WaveletReader page in WaveletPages.Read(input))
        {
            var (width, height, layout) = page.Image;
            var pixels = new PixelBuffer(new byte[width * height * layout.BytesPerPixel], width, height, layout);
            page.ReadRows(pixels);
            show(pixels.View);
        }
    }
}
