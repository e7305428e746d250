using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.PixelFormats;
using WaveletCodec.Jpeg2000;

namespace WaveletCodec.ImageSharp.Tests;

public sealed class Jpeg2000Tests
{
    private static readonly EncodeOptions Exact = new() { Target = Target.Lossless };

    [Theory]
    [InlineData("jp2", Jpeg2000Format.Jp2, "image/jp2")]
    [InlineData("j2k", Jpeg2000Format.J2k, "image/j2c")]
    [InlineData("j2c", Jpeg2000Format.J2k, "image/j2c")]
    [InlineData("jph", Jpeg2000Format.Jph, "image/jph")]
    [InlineData("jhc", Jpeg2000Format.Jhc, "image/jphc")]
    public void Each_kind_is_saved_by_its_extension_and_known_by_its_content(string extension, Jpeg2000Format kind, string mimeType)
    {
        var configuration = new Configuration(new WaveletConfigurationModule { Encoder = new(Exact) });
        using var drawn = Drawn(configuration);
        using var file = new MemoryStream();
        drawn.Save(file, configuration.ImageFormatsManager.FindFormatByFileExtension(extension));
        Assert.Equal(kind, Jpeg2000Codec.Identify(file.ToArray()).Format);

        using var loaded = Image.Load(configuration, file.ToArray(), out var format);
        Assert.Equal(mimeType, format.DefaultMimeType);
        Assert.Equal(Pixels(drawn), Pixels(Assert.IsType<Image<Rgba64>>(loaded)));
        Assert.Equal(drawn.Size(), Image.Identify(configuration, file.ToArray(), out _).Size());
    }

    [Fact]
    public void Metadata_and_layers_are_written_and_a_part_is_loaded()
    {
        using var drawn = Drawn(Configuration.Default);
        (drawn.Metadata.ExifProfile, drawn.Metadata.HorizontalResolution) = (new(), 300);
        drawn.Metadata.ExifProfile.SetValue(ExifTag.Model, "Pinhole");
        using var file = new MemoryStream();
        drawn.Save(file, new WaveletEncoder(Exact) { Jpeg2000 = Jpeg2000Format.Jp2, Layers = 3 });
        Assert.Equal(3, Jpeg2000Codec.Identify(file.ToArray()).Layers);

        using var part = Image.Load<Rgba64>(file.ToArray(), new WaveletDecoder(new() { Region = new(5, 7, 3, 2) }));
        Assert.Equal((new Size(3, 2), drawn[5, 7]), (part.Size(), part[0, 0]));
        Assert.Equal(("Pinhole", 300), (part.Metadata.ExifProfile.GetValue(ExifTag.Model).Value, part.Metadata.HorizontalResolution));
    }

    [Fact]
    public void The_limits_that_an_app_sets_for_uploads_hold_for_jpeg_2000_too()
    {
        var configuration = new Configuration(new WaveletConfigurationModule { Decoder = new(new() { Limits = new() { MaxPixels = 100 } }) });
        byte[] file = Jpeg2000Codec.Encode(new PixelView(new byte[400], 20, 20, PixelLayout.Gray8));
        Assert.IsType<LimitExceededException>(Assert.Throws<InvalidImageContentException>(() => Image.Load(configuration, file)).InnerException);
        Assert.IsType<TruncatedFileException>(Assert.Throws<InvalidImageContentException>(() => Image.Load(configuration, file[..40])).InnerException);
    }

    private static Image<Rgba64> Drawn(Configuration configuration)
    {
        byte[] pixels = new byte[21 * 13 * 8];
        new Random(1).NextBytes(pixels);
        return Image.LoadPixelData<Rgba64>(configuration, pixels, 21, 13);
    }

    private static byte[] Pixels(Image<Rgba64> image)
    {
        byte[] pixels = new byte[image.Width * image.Height * 8];
        image.CopyPixelDataTo(pixels);
        return pixels;
    }
}
