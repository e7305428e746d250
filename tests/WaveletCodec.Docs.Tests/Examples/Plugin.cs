using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using WaveletCodec.ImageSharp;
using WaveletCodec.Jpeg2000;

namespace WaveletCodec.Docs.Tests.Examples;

/// <summary>The examples of docs/imagesharp.md.</summary>
internal static class Plugin
{
    public static (IImageInfo Info, Size Loaded) RegisterSaveAndLoad()
    {
        Configuration.Default.Configure(new WaveletConfigurationModule());

        using var photo = Image.Load("landscape.png");
        photo.Save("landscape.wvl");

        IImageInfo info = Image.Identify("landscape.wvl");
        using var again = Image.Load<Rgb24>("landscape.wvl");
        return (info, again.Size());
    }

    public static async Task<(Size Thumbnail, Size Tile)> UseOptions(Image photo)
    {
        await photo.SaveAsync("small.wvl", new WaveletEncoder(new() { Target = Target.Bytes(20_000) }));

        using var thumbnail = await Image.LoadAsync("small.wvl", new WaveletDecoder(new() { Reduce = 3 }));
        using var tile = await Image.LoadAsync("small.wvl", new WaveletDecoder(new() { Region = new(512, 256, 256, 256) }));
        return (thumbnail.Size(), tile.Size());
    }

    public static Size UseJpeg2000(Image photo)
    {
        photo.Save("landscape.jp2");
        photo.Save("archive.jp2", new WaveletEncoder(new() { Target = Target.Lossless }) { Jpeg2000 = Jpeg2000Format.Jp2, Layers = 4 });

        using var scan = Image.Load("archive.jp2");
        return scan.Size();
    }

    public static Image<Rgba32> WithoutThePlugin(Image<Rgba32> image)
    {
        byte[] pixels = new byte[image.Width * image.Height * 4];
        image.CopyPixelDataTo(pixels);
        byte[] file = Wavelet.Encode(new PixelView(pixels, image.Width, image.Height, PixelLayout.Rgba8));

        using var input = new MemoryStream(file);
        Wavelet.DecodeInto(input, new PixelBuffer(pixels, image.Width, image.Height, PixelLayout.Rgba8));
        var decoded = Image.LoadPixelData<Rgba32>(pixels, image.Width, image.Height);
        return decoded;
    }
}
