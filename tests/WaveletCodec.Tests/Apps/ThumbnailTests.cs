using System.Runtime.InteropServices;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Apps;

public sealed class ThumbnailTests
{
    private static readonly byte[] File = Wavelet.Encode(Ramps(600, 400), Fast with { Target = Target.Quality(95) });

    [Theory]
    [InlineData(128, 128, 128, 85)]
    [InlineData(1000, 100, 150, 100)]
    [InlineData(599, 999, 599, 399)]
    [InlineData(9999, 9999, 600, 400)]
    [InlineData(1, 1, 1, 1)]
    public void A_thumbnail_fits_its_size_and_shows_the_picture(int maxWidth, int maxHeight, int width, int height)
    {
        using DecodedImage thumbnail = Wavelet.DecodeThumbnail(File, maxWidth, maxHeight);

        Assert.Equal((width, height), (thumbnail.View.Width, thumbnail.View.Height));
        Assert.InRange(Pictures.Psnr(Ramps(width, height), thumbnail.View), width == 1 ? 25 : 40, double.PositiveInfinity);
    }

    [Fact]
    public void A_thumbnail_skips_the_fine_levels()
    {
        byte[] file = Wavelet.Encode(Pictures.Photo(600, 400), Fast with { Target = Target.Quality(90) });
        var stream = new TestStream(file) { IsSeekable = true };
        using DecodedImage thumbnail = Wavelet.DecodeThumbnail(stream, 64, 64);
        Assert.InRange(stream.BytesRead, 1, file.Length / 4);
    }

    [Fact]
    public void Hidden_colours_and_missing_samples_stay_out_of_the_mean()
    {
        byte[] pixels = [10, 255, 250, 0, 40, 255];
        using DecodedImage grey = Wavelet.DecodeThumbnail(Wavelet.Encode(new(pixels, 3, 1, PixelLayout.GrayAlpha8), FastLossless), 2, 2);
        Assert.Equal([10, 170, 40, 170], grey.View.Samples());

        float[] heights = [float.NaN, float.NaN, 4];
        using DecodedImage map = Wavelet.DecodeThumbnail(Wavelet.Encode(PixelView.From<float>(heights, 3, 1, new(1, SampleType.Float32)), Fast with { Target = Target.Lossless }), 2, 2);
        Assert.Equal([float.NaN, 4], MemoryMarshal.Cast<byte, float>(map.View.Pixels.Span).ToArray());
    }

    [Fact]
    public void A_clipped_region_is_its_part_inside_the_image()
    {
        var options = new DecodeOptions { Region = new(-9, 390, 30, int.MaxValue), ClipRegion = true, Reduce = 1 };

        Assert.Equal(new Region(0, 195, 11, 5), options.DecodedArea(600, 400));
        AssertSame(Decode(File, new() { Region = new(0, 390, 21, 10), Reduce = 1 }), Decode(File, options));
        Assert.Throws<ArgumentException>(() => Decode(File, options with { ClipRegion = false }));
        Assert.Throws<ArgumentException>(() => Decode(File, options with { Region = new(600, 0, 9, 9) }));
    }

    private static PixelView Ramps(int width, int height) =>
        Pictures.From(width, height, PixelLayout.Rgb8, (x, y, channel) => 0.3 + (0.4 * (channel == 0 ? (x + 0.5) / width : (y + 0.5) / height)));
}
