using System.Runtime.InteropServices;
using WaveletCodec.Pixels;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Apps;

/// <summary>The forms in which user interfaces hold their pixels.</summary>
public sealed class BitmapTests
{
    private const int Width = 37, Height = 150;

    private static readonly PixelView Translucent = Pictures.Noise(Width, Height, PixelLayout.Rgba8), Opaque = Pictures.Noise(Width, Height, PixelLayout.Rgb8);

    public static TheoryData<int> Layouts => [.. Enumerable.Range(0, Unusual.Length)];

    private static PixelLayout[] Unusual =>
    [
        PixelLayout.Bgra8 with { IsPremultiplied = true }, PixelLayout.Rgba8 with { IsPremultiplied = true, IsBottomUp = true, IsPlanar = true },
        PixelLayout.Rgba16 with { IsPremultiplied = true }, PixelLayout.GrayAlpha8 with { IsPremultiplied = true }, PixelLayout.Bgra8 with { IsBottomUp = true },
        PixelLayout.Bgrx8, PixelLayout.Rgbx8 with { IsBottomUp = true }, PixelLayout.Rgba16 with { HasPadding = true }, PixelLayout.Bgr8, PixelLayout.Gray8,
        PixelLayout.GrayAlpha16 with { IsBottomUp = true },
    ];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_form_holds_what_its_definition_says_and_comes_back_exactly(int number)
    {
        PixelLayout layout = Unusual[number];
        foreach (PixelView image in new[] { Translucent, Opaque })
        {
            PixelBuffer buffer = Pictures.Blank(Width, Height, layout, padding: 6), again = Pictures.Blank(Width, Height, layout);
            Wavelet.DecodeInto(Wavelet.Encode(image, FastLossless), buffer.DroppingChannels());

            int[] samples = image.Samples();
            AssertEverySample(buffer.View, (x, y, channel) => Expected(samples.AsSpan(((y * Width) + x) * image.Layout.Channels, image.Layout.Channels), layout, channel));

            byte[] file = Wavelet.Encode(buffer.View, FastLossless);
            Wavelet.DecodeInto(file, again);
            AssertSame(buffer.View, again.View);
            Assert.Equal(layout.HasPadding ? 3 : layout.Channels, Wavelet.Identify(file).Image.Layout.Channels);
        }
    }

    [Fact]
    public void Channels_are_dropped_only_on_request()
    {
        byte[] file = Wavelet.Encode(Translucent, Fast);
        Assert.Throws<ArgumentException>(() => Wavelet.DecodeInto(file, Pictures.Blank(Width, Height, PixelLayout.Bgrx8)));
        Assert.Throws<ArgumentException>(() => Wavelet.DecodeInto(file, Pictures.Blank(Width, Height, PixelLayout.GrayAlpha8)));
    }

    [Fact]
    public void A_writer_takes_each_strip_bottom_up()
    {
        PixelLayout layout = PixelLayout.Gray8 with { IsBottomUp = true };
        var output = new MemoryStream();
        using var writer = new WaveletWriter(output, new(1, 5, layout), FastLossless);
        writer.WriteRows(new(new byte[] { 3, 2, 1 }, 1, 3, layout));
        writer.WriteRows(new(new byte[] { 5, 4 }, 1, 2, layout));
        writer.Complete();
        Assert.Equal([1, 2, 3, 4, 5], Decode(output.ToArray()).Samples());
    }

    [Fact]
    public void Premultiplying_is_the_same_with_vectors()
    {
        byte[] pixels = [.. Enumerable.Range(0, 65537).SelectMany(pair => new[] { (byte)pair, (byte)~pair, (byte)(pair * 7), (byte)(pair >> 8) })];
        byte[] scalar = new byte[pixels.Length], vector = new byte[pixels.Length];
        BitmapRows.Premultiply(pixels, scalar, usesVectors: false);
        BitmapRows.Premultiply(pixels, vector, usesVectors: true);
        AssertSame<byte>(scalar, vector);
    }

    [Fact]
    public async Task Spans_addresses_and_tasks_give_the_same_as_arrays()
    {
        byte[] file = Wavelet.Encode(Opaque, FastLossless), expected = Opaque.Pixels.ToArray(), actual = new byte[expected.Length];
        Assert.Equal(file, Wavelet.Encode(expected.AsSpan(), Opaque.Info(), options: FastLossless));
        Assert.Equal(Width, Wavelet.Identify(file.AsSpan()).Image.Width);
        Wavelet.DecodeInto(file, actual, PixelLayout.Rgb8);
        Assert.Equal(expected, actual);

        nint address = Marshal.AllocHGlobal(expected.Length);
        await Wavelet.DecodeIntoAsync(new TestStream(file) { IsAsyncOnly = true }, PixelBuffer.FromAddress(address, Width, Height, PixelLayout.Rgb8));
        Assert.Equal(file, Wavelet.Encode(PixelView.FromAddress(address, Width, Height, PixelLayout.Rgb8), FastLossless));
        Marshal.FreeHGlobal(address);

        Array.Clear(actual);
        await Wavelet.DecodeIntoAsync(file, new(actual, Width, Height, PixelLayout.Rgb8));
        using DecodedImage decoded = Wavelet.Decode(file.AsSpan());
        Assert.Equal(actual, decoded.View.Pixels.ToArray());
    }

    [Fact]
    public void A_view_that_outlives_its_image_fails_and_an_array_taken_from_it_stays_as_it_was()
    {
        DecodedImage image = Wavelet.Decode(Wavelet.Encode(Opaque, FastLossless));
        PixelView kept = image.View;
        Assert.True(MemoryMarshal.TryGetArray(kept.Pixels, out ArraySegment<byte> array));
        image.Dispose();
        Decode(Wavelet.Encode(Pictures.Photo(Width, Height), Fast));

        Assert.Throws<ObjectDisposedException>(() => kept.Pixels.ToArray());
        Assert.Throws<ObjectDisposedException>(() => Wavelet.Encode(kept, Fast));
        Assert.Equal(Opaque.Pixels.ToArray(), array.ToArray());
    }

    private static double Expected(ReadOnlySpan<int> pixel, PixelLayout layout, int channel)
    {
        double alpha = pixel.Length == 4 ? pixel[3] / 255.0 : 1;
        double color = layout.Channels < 3 ? (0.2126 * pixel[0]) + (0.7152 * pixel[1]) + (0.0722 * pixel[2]) : pixel[channel % 3];
        bool isLast = layout.Channels is 2 or 4 && channel == layout.Channels - 1;
        return layout.MaxValue * (!isLast ? color / 255 * (layout.IsPremultiplied ? alpha : 1) : layout.HasPadding ? 1 : alpha);
    }

    private static void AssertEverySample(PixelView view, Func<int, int, int, double> expected)
    {
        PixelLayout layout = view.Layout;
        for (int index = 0; index < Width * Height * layout.Channels; index++)
        {
            (int x, int y, int channel) = (index / layout.Channels % Width, index / layout.Channels / Width, index % layout.Channels);
            (int row, int slot) = (layout.IsBottomUp ? Height - 1 - y : y, layout.IsBgr && channel < 3 ? 2 - channel : channel);
            int place = layout.IsPlanar ? (((slot * Height) + row) * view.Stride) + x : (row * view.Stride) + (((x * layout.Channels) + slot) * layout.BytesPerSample);
            int actual = layout.BytesPerSample == 1 ? view.Pixels.Span[place] : BitConverter.ToUInt16(view.Pixels.Span[place..]);
            Assert.Equal(expected(x, y, channel), actual, tolerance: 0.501);
        }
    }
}
