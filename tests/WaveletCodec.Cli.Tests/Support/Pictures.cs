using System.Runtime.InteropServices;
using System.Text;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.PixelFormats;
using WaveletCodec.Files;

namespace WaveletCodec.Cli.Tests.Support;

/// <summary>Makes and reads pictures for tests.</summary>
internal static class Pictures
{
    /// <summary>Waves with a little noise, which fill the layout's range and differ in every channel.</summary>
    public static PixelView Waves(PixelLayout layout, int width = 37, int height = 23, ImageMetadata? metadata = null)
    {
        var random = new Random(1);
        var samples = Enumerable.Range(0, width * height * layout.Channels).Select(at =>
        {
            var (pixel, channel) = Math.DivRem(at, layout.Channels);
            double share = 0.5 + (0.48 * Math.Sin((pixel % width * 0.11) + channel) * Math.Cos(pixel / width * 0.07)) + (0.02 * random.NextDouble());
            return layout.MinValue + (int)Math.Round(share * (layout.MaxValue - layout.MinValue));
        });
        byte[] pixels = layout.BytesPerSample == 1 ? [.. samples.Select(sample => (byte)sample)]
            : [.. samples.SelectMany(sample => BitConverter.GetBytes((short)sample))];
        return new(pixels, width, height, layout) { Metadata = metadata ?? ImageMetadata.None };
    }

    public static int[] Samples(this PixelView image) => image.Layout.BytesPerSample == 1
        ? [.. image.Pixels.ToArray().Select(sample => (int)sample)]
        : [.. MemoryMarshal.Cast<byte, ushort>(image.Pixels.Span).ToArray().Select(sample => (int)sample)];

    public static byte[] Lossless(this PixelView image) => Wavelet.Encode(image, new() { Target = Target.Lossless, Effort = Effort.Fast });

    public static byte[] Netpbm(this PixelView image)
    {
        var (width, height, layout) = (image.Width, image.Height, image.Layout);
        string header = layout.Channels is 1 or 3
            ? $"P{(layout.Channels == 1 ? 5 : 6)}\n{width} {height}\n{layout.MaxValue}\n"
            : $"P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {layout.Channels}\nMAXVAL {layout.MaxValue}\n"
                + $"TUPLTYPE {layout.Channels switch { 2 => "GRAYSCALE_ALPHA", 4 => "RGB_ALPHA", _ => "MULTICHANNEL" }}\nENDHDR\n";
        return [.. Bytes(header),
            .. image.Samples().SelectMany<int, byte>(sample => layout.BytesPerSample == 1 ? [(byte)sample] : [(byte)(sample >> 8), (byte)sample])];
    }

    public static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    public static Image<TPixel> As<TPixel>(this PixelView image)
        where TPixel : unmanaged, IPixel<TPixel> => Image.LoadPixelData<TPixel>(image.Pixels.Span, image.Width, image.Height);

    public static byte[] Saved(this Image image, IImageEncoder encoder)
    {
        using var file = new MemoryStream();
        image.Save(file, encoder);
        return file.ToArray();
    }

    /// <summary>A file's pixels as ImageSharp reads them.</summary>
    public static byte[] Seen<TPixel>(byte[] file)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        using var image = Image.Load<TPixel>(file);
        byte[] pixels = new byte[image.Width * image.Height * image.PixelType.BitsPerPixel / 8];
        image.CopyPixelDataTo(pixels);
        return pixels;
    }

    /// <summary>A file as the tool reads it. Without a list for them, warnings fail the test.</summary>
    public static PixelView Read(byte[] file, List<string>? warnings = null)
    {
        var loaded = ImageFile.Read(new MemoryStream(file));
        loaded.Warnings.ToList().ForEach(warnings is null ? Assert.Fail : warnings.Add);
        return loaded.View;
    }

    public static void AssertSame(PixelView expected, PixelView actual)
    {
        Assert.Equal((expected.Width, expected.Height, expected.Layout), (actual.Width, actual.Height, actual.Layout));
        Assert.Equal(expected.Pixels.ToArray(), actual.Pixels.ToArray());
    }

    public static double Psnr(PixelView first, PixelView second) =>
        10 * Math.Log10(Math.Pow(first.Layout.MaxValue, 2) / first.Samples().Zip(second.Samples(), (a, b) => Math.Pow(a - b, 2)).Average());
}
