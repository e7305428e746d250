using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Pixels;

public sealed class LayoutTests
{
    [Fact]
    public void Grey_is_repeated_and_missing_alpha_is_opaque() =>
        Assert.Equal([7, 7, 7, 255, 200, 200, 200, 255], Convert(new(new byte[] { 7, 200 }, 2, 1, PixelLayout.Gray8), PixelLayout.Bgra8));

    [Fact]
    public void Channels_are_put_in_the_order_of_the_buffer() =>
        Assert.Equal([3, 2, 1, 4], Convert(new(new byte[] { 1, 2, 3, 4 }, 1, 1, PixelLayout.Rgba8), PixelLayout.Bgra8));

    [Fact]
    public void Samples_are_scaled_to_the_range_of_the_buffer()
    {
        Assert.Equal([0, 128, 255], Convert(PixelView.From<ushort>(new ushort[] { 0, 500, 1000 }, 3, 1, PixelLayout.Gray16 with { MaxValue = 1000 }), PixelLayout.Gray8));
        Assert.Equal([0, 128, 255], Convert(PixelView.From<short>(new short[] { -32768, 0, 32767 }, 3, 1, new(1, SampleType.Signed16)), PixelLayout.Gray8));
        Assert.Equal([7, 7, 255, 255], Convert(new(new byte[] { 7, 255 }, 2, 1, PixelLayout.Gray8), PixelLayout.Gray16));
    }

    [Fact]
    public void A_buffer_that_would_drop_a_channel_is_refused()
    {
        Assert.Throws<ArgumentException>(() => Convert(Pictures.Photo(2, 2, PixelLayout.Rgba8), PixelLayout.Rgb8));
        Assert.Throws<ArgumentException>(() => Convert(Pictures.Photo(2, 2), PixelLayout.Gray8));
    }

    [Fact]
    public void A_sample_outside_its_range_is_refused()
    {
        var image = PixelView.From<ushort>(new ushort[] { 0, 1001 }, 2, 1, PixelLayout.Gray16 with { MaxValue = 1000 });
        Assert.Contains("1001", Assert.Throws<ArgumentException>(() => Wavelet.Encode(image)).Message);
    }

    private static byte[] Convert(PixelView image, PixelLayout layout)
    {
        PixelBuffer buffer = Pictures.Blank(image.Width, image.Height, layout);
        Wavelet.DecodeInto(new MemoryStream(Wavelet.Encode(image, FastLossless)), buffer);
        return buffer.Pixels.ToArray();
    }
}
