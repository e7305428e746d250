using SixLabors.ImageSharp.PixelFormats;
using WaveletCodec.Cli.Tests.Support;
using WaveletCodec.Files.Support;
using WaveletCodec.Files.Tags;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests.Files;

public sealed class WritingTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("png", 16)]
    [InlineData("tiff", 16)]
    [InlineData("pam", 16)]
    [InlineData("webp", 8)]
    [InlineData("bmp", 8)]
    public void Depth_greyness_and_alpha_survive(string format, int mostBits)
    {
        foreach (var type in (SampleType[])[SampleType.Unsigned8, mostBits == 16 ? SampleType.Unsigned16 : SampleType.Unsigned8])
        {
            for (int channels = 1; channels <= 4; channels++)
            {
                var image = Waves(new(channels, type));
                var result = Decode(image, format).Succeeds();
                Assert.DoesNotContain("warning", result.Error, StringComparison.Ordinal);
                AssertSame(image, Read(result.Data));
            }
        }
    }

    [Theory]
    [InlineData("png")]
    [InlineData("tif")]
    [InlineData("webp")]
    [InlineData("bmp")]
    [InlineData("ppm")]
    public void Another_reader_sees_the_same_pixels(string format) =>
        Assert.Equal(Waves(PixelLayout.Rgb8).Pixels.ToArray(), Seen<Rgb24>(Decode(Waves(PixelLayout.Rgb8), format).Succeeds().Data));

    [Fact]
    public void Tiff_keeps_signed_samples_and_further_channels()
    {
        PixelLayout[] layouts = [new(1, SampleType.Signed16), new(3, SampleType.Signed8), new(7, SampleType.Unsigned16),
            PixelLayout.Rgba8 with { HasAlpha = false }, PixelLayout.GrayAlpha8 with { HasAlpha = false }];
        Assert.All(layouts, layout => AssertSame(Waves(layout), Read(Decode(Waves(layout), "tiff").Succeeds().Data)));

        byte[] file = Decode(Waves(new(5, SampleType.Unsigned8) { HasAlpha = true }), "tiff").Succeeds().Data;
        var tags = new TagReader(new FileBytes(file));
        Assert.Equal([0, 0, 0, 2], tags.Read(tags.First)[Tiff.ExtraSamples].Integers);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(15)]
    public void Png_keeps_grey_of_few_bits(int maxValue)
    {
        var image = Waves(PixelLayout.Gray8 with { MaxValue = maxValue });
        AssertSame(image, Read(Decode(image, "png").Succeeds().Data));
    }

    [Theory]
    [InlineData("jpeg")]
    [InlineData("webp")]
    public void Quality_trades_size_for_error(string format)
    {
        var image = Waves(PixelLayout.Rgb8, 96, 96);
        var (low, high) = (Decode(image, $"{format} --quality 20").Data, Decode(image, $"{format} --quality 95").Data);
        Assert.True(low.Length < high.Length);
        Assert.InRange(Psnr(image, Read(low)), 25, Psnr(image, Read(high)));
    }

    [Theory]
    [InlineData("jpeg")]
    [InlineData("webp")]
    [InlineData("bmp")]
    public void Lost_depth_gets_a_warning(string format) =>
        Assert.Equal(PixelLayout.Rgb8, Read(Decode(Waves(PixelLayout.Rgb16), format).Warns("16 are rounded to 8").Data).Layout);

    [Fact]
    public void Other_ranges_are_stretched_or_shifted_with_a_warning()
    {
        var twelveBits = PixelView.From<ushort>(new ushort[] { 0, 1365, 4095 }, 3, 1, PixelLayout.Gray16 with { MaxValue = 4095 });
        Assert.Equal([0, 21845, 65535], Read(Decode(twelveBits, "png").Warns("0 to 4095", "0 to 65535").Data).Samples());
        var signed = PixelView.From<short>(new short[] { -2048, 0, 2047 }, 3, 1, new(1, SampleType.Signed16) { MaxValue = 2047 });
        Assert.Equal([0, 2048, 4095], Read(Decode(signed, "pgm").Warns("-2048 to 2047", "0 to 4095").Data).Samples());
    }

    [Fact]
    public void Lost_alpha_gets_a_warning()
    {
        var clear = new PixelView(new byte[] { 10, 20, 30, 0 }, 1, 1, PixelLayout.Rgba8);
        Assert.Equal([10, 20, 30], Read(Decode(clear, "ppm").Warns("no alpha").Data).Samples());
        Assert.Equal([255, 255, 255], Read(Decode(clear, "jpeg").Warns("no alpha", "white").Data).Samples());
    }

    [Fact]
    public void Grey_is_repeated_for_ppm() =>
        Assert.Equal([7, 7, 7], Read(Decode(new(new byte[] { 7 }, 1, 1, PixelLayout.Gray8), "ppm").Succeeds().Data).Samples());

    [Fact]
    public void What_a_format_cannot_show_is_refused_with_advice()
    {
        Decode(Waves(PixelLayout.Rgb8), "pgm").Fails("RGB", ".ppm");
        Decode(Waves(PixelLayout.Gray8), "pbm").Fails("8-bit grey", ".pnm");
        Decode(Waves(new(5, SampleType.Unsigned8)), "png").Fails("5-channel", ".pam");
        Decode(Waves(PixelLayout.Gray8, 16384, 1), "webp").Fails("16383");
    }

    private Result Decode(PixelView image, string format)
    {
        session.Write("x.wvl", image.Lossless());
        return session.Line($"decode ~/x.wvl - --format {format}");
    }
}
