using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;
using WaveletCodec.Cli.Tests.Support;
using WaveletCodec.Files.Metadata;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests.Files;

public sealed class MetadataTests : IDisposable
{
    private static readonly ImageMetadata Full = new()
    {
        IccProfile = (byte[])[0, 0, 0, 132, .. new byte[8], .. "mntrRGB XYZ "u8, .. new byte[12], .. "acsp"u8, .. new byte[92]],
        Exif = MakeExif(orientation: 6).ToByteArray(),
        Xmp = "<x:xmpmeta xmlns:x='adobe:ns:meta/'>Zürich</x:xmpmeta>"u8.ToArray(),
        Resolution = new(300, 150, ResolutionUnit.Inch),
    };

    private readonly Session session = new();

    public static TheoryData<ushort> Orientations => [1, 2, 3, 4, 5, 6, 7, 8];

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("png")]
    [InlineData("tiff")]
    [InlineData("jpeg")]
    [InlineData("webp")]
    public void Metadata_travels_out_and_in_again(string format)
    {
        session.Write("x.wvl", Waves(PixelLayout.Rgb8, metadata: Full).Lossless());
        var result = session.Line($"decode ~/x.wvl ~/out.{format}").Succeeds();
        session.Line($"encode ~/out.{format} ~/y.wvl --effort fast").Succeeds();
        var back = Wavelet.Identify(session.Read("y.wvl")).Image.Metadata;
        Assert.Equal(Full.IccProfile.ToArray(), back.IccProfile.ToArray());
        Assert.Equal(Full.Xmp.ToArray(), back.Xmp.ToArray());
        var exif = new ExifProfile(back.Exif.ToArray());
        Assert.Equal((6, "Pinhole"), (exif.GetValue(ExifTag.Orientation).Value, exif.GetValue(ExifTag.Model).Value));
        if (format == "webp")
        {
            result.Warns("resolution");
        }
        else
        {
            Assert.Empty(result.Error);
            var (across, down, _) = back.Resolution.Value.In(ResolutionUnit.Inch);
            Assert.Equal((300, 150), (Math.Round(across), Math.Round(down)));
        }
    }

    [Fact]
    public void Gamma_and_text_come_back_in_png_and_are_named_where_they_cannot()
    {
        using var image = Waves(PixelLayout.Rgb8).As<Rgb24>();
        image.Metadata.GetPngMetadata().TextData = [new("Title", "Waves", "", ""), new("Comment", "Two", "", "")];
        session.Write("in.png", image.Saved(new PngEncoder { Gamma = 0.5f }));
        session.Line("encode ~/in.png ~/x.wvl --effort fast").Succeeds();
        var back = Image.Identify(session.Line("decode ~/x.wvl -").Succeeds().Data).Metadata.GetPngMetadata();
        Assert.Equal(0.5f, back.Gamma);
        Assert.Equal(["Waves", "Two"], back.TextData.Select(text => text.Value));
        session.Line("decode ~/x.wvl ~/out.jpg").Warns("~/out.jpg", "gamma", "png:tEXt");
    }

    [Fact]
    public void Netpbm_names_all_that_it_leaves_out_unless_told_to_strip()
    {
        session.Write("x.wvl", Waves(PixelLayout.Rgb8, metadata: Full).Lossless());
        session.Line("decode ~/x.wvl ~/out.ppm").Warns("ICC profile, EXIF, XMP, resolution").Warns("turned");
        Assert.Empty(session.Line("decode ~/x.wvl ~/out.ppm --strip").Succeeds().Error);
    }

    [Fact]
    public void Strip_leaves_nothing()
    {
        session.Write("x.wvl", Waves(PixelLayout.Rgb8, metadata: Full).Lossless());
        session.Line("decode ~/x.wvl ~/full.png").Succeeds();
        session.Line("encode ~/full.png ~/y.wvl --strip --effort fast").Succeeds();
        ImageMetadata[] stripped = [Wavelet.Identify(session.Read("y.wvl")).Image.Metadata, Read(session.Line("decode ~/x.wvl - --strip").Data).Metadata];
        Assert.All(stripped, left => Assert.Equal((0, 0, 0, null), (left.IccProfile.Length, left.Exif.Length, left.Xmp.Length, left.Resolution)));
    }

    [Theory]
    [MemberData(nameof(Orientations))]
    public void A_photograph_is_shown_the_same_way_up_whatever_becomes_of_its_exif(ushort orientation)
    {
        using var photo = Waves(PixelLayout.Rgb8).As<Rgb24>();
        photo.Metadata.ExifProfile = MakeExif(orientation);
        session.Write("in.jpg", photo.Saved(new JpegEncoder { Quality = 100, ColorType = JpegColorType.YCbCrRatio444 }));
        var expected = Shown(session.Read("in.jpg"));
        foreach (var (encode, decode) in (ReadOnlySpan<(string, string)>)[("", "png"), ("", "bmp"), ("", "ppm"), ("", "png --strip"), ("--strip", "png")])
        {
            session.Line($"encode ~/in.jpg ~/x.wvl --lossless --effort fast {encode}").Succeeds();
            var shown = Shown(session.Line($"decode ~/x.wvl - --format {decode}").Succeeds().Data);
            Assert.Equal(expected.Width, shown.Width);
            Assert.True(Psnr(expected, shown) > 45);
        }
    }

    [Fact]
    public void A_tiff_page_s_orientation_becomes_exif() =>
        Assert.Equal(8, new ExifProfile(
            Read(Tiff.Make(2, 1, Tiff.Gray, 1, 8, [1, 2], further: (Tiff.Orientation, 8))).Metadata.Exif.ToArray()).GetValue(ExifTag.Orientation).Value);

    private static ExifProfile MakeExif(ushort orientation)
    {
        var exif = new ExifProfile();
        exif.SetValue(ExifTag.Orientation, orientation);
        exif.SetValue(ExifTag.Model, "Pinhole");
        return exif;
    }

    private static PixelView Shown(byte[] file)
    {
        using var image = Image.Load<Rgb24>(file);
        image.Mutate(context => context.AutoOrient());
        return new(Seen<Rgb24>(image.Saved(new PngEncoder())), image.Width, image.Height, PixelLayout.Rgb8);
    }
}
