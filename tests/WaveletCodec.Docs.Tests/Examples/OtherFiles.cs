using WaveletCodec.Files;
using WaveletCodec.Jpeg2000;

namespace WaveletCodec.Docs.Tests.Examples;

/// <summary>The examples of docs/files.md and docs/jpeg2000.md.</summary>
internal static class OtherFiles
{
    public static void Convert(List<string> warnings)
    {
        using (Stream input = File.OpenRead("landscape.png"), output = File.Create("converted.wvl"))
        {
            Conversion result = ImageFile.Encode(input, output, new() { Target = Target.Quality(80) });
            warnings.AddRange(result.Warnings);
        }

        using (Stream input = File.OpenRead("converted.wvl"), output = File.Create("thumbnail.jpg"))
        {
            Conversion result = ImageFile.Decode(input, output, FileFormat.Jpeg, new() { Reduce = 2 });
            warnings.AddRange(result.Warnings);
        }
    }

    public static IReadOnlyList<string> ReadAndWrite(Stream input, Stream output)
    {
        LoadedFile photo = ImageFile.Read(input);
        IReadOnlyList<string> warnings = ImageFile.Write(photo.View, output, FileFormat.Tiff);
        return warnings;
    }

    public static (byte[] File, byte[] Tile) ThroughJpeg2000(PixelView image)
    {
        byte[] file = Jpeg2000Codec.Encode(image, Jpeg2000Format.Jp2, new() { Target = Target.Lossless }, layers: 4);

        using DecodedImage tile = Jpeg2000Codec.Decode(file, new() { Region = new(512, 256, 256, 256) });
        return (file, tile.View.Pixels.ToArray());
    }

    public static void ReadStrips(Stream input, Action<PixelView, int> use)
    {
        using var reader = new Jpeg2000Reader(input);
        var (width, _, layout) = reader.Image;
        var strip = new PixelBuffer(new byte[64 * width * layout.BytesPerPixel], width, 64, layout);
        while (reader.ReadRows(strip) is > 0 and var rows)
        {
            use(strip.View, rows);
        }
    }
}
