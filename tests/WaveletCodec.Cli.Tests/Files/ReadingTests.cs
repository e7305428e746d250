using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.Formats.Webp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing.Processors.Quantization;
using WaveletCodec.Cli.Tests.Support;
using WaveletCodec.Files.Formats.Png;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests.Files;

public sealed class ReadingTests : IDisposable
{
    // 4x2 samples of 12 bits, coded losslessly by OpenJPEG.
    private const string Jpeg2000 =
        "AAAADGpQICANCocKAAAAFGZ0eXBqcDIgAAAAAGpwMiAAAAAtanAyaAAAABZpaGRyAAAAAgAAAAQAAQsHAAAAAAAPY29scgEAAAAAABEAAABwanAyY/9P/1EAKQAAAAAABAAAAAIA"
        + "AAAAAAAAAAAAAAQAAAACAAAAAAAAAAAAAQsBAf9SAAwAAAABAAAEBAAB/1wABEBg/2QABQABeP+QAAoAAAAAAB4AAf+T3+A0B8Y+JLsxZzBt86Pl5P/Z";

    private static readonly Dictionary<string, IImageEncoder> Encoders = new()
    {
        ["png"] = new PngEncoder(),
        ["tiff"] = new TiffEncoder(),
        ["bmp"] = new BmpEncoder(),
        ["webp"] = new WebpEncoder { FileFormat = WebpFileFormatType.Lossless },
        ["lossy webp"] = new WebpEncoder { FileFormat = WebpFileFormatType.Lossy },
        ["jpeg"] = new JpegEncoder { Quality = 98, ColorType = JpegColorType.YCbCrRatio444 },
        ["gif"] = new GifEncoder(),
    };

    private readonly Session session = new();

    public static TheoryData<string> Formats => [.. Encoders.Keys];

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("png")]
    [InlineData("tiff")]
    [InlineData("bmp")]
    [InlineData("webp")]
    public void Lossless_formats_are_read_exactly(string format) =>
        AssertSame(Waves(PixelLayout.Rgb8), Read(Waves(PixelLayout.Rgb8).As<Rgb24>().Saved(Encoders[format])));

    [Fact]
    public void Jpeg_is_read() => Assert.InRange(Psnr(Waves(PixelLayout.Rgb8), Read(Waves(PixelLayout.Rgb8).As<Rgb24>().Saved(Encoders["jpeg"]))), 42, 60);

    [Fact]
    public void Jpeg_2000_keeps_its_12_bits()
    {
        List<string> warnings = [];
        var image = Read(Convert.FromBase64String(Jpeg2000), warnings);
        Assert.Contains("comment", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Equal(PixelLayout.Gray16 with { MaxValue = 4095 }, image.Layout);
        Assert.Equal([0, 1, 2, 1000, 2047, 2048, 4094, 4095], image.Samples());
    }

    [Fact]
    public void Png_keeps_depth_and_alpha()
    {
        var deep = new PngEncoder { BitDepth = PngBitDepth.Bit16, ColorType = PngColorType.GrayscaleWithAlpha };
        AssertSame(Waves(PixelLayout.GrayAlpha16), Read(Waves(PixelLayout.GrayAlpha16).As<La32>().Saved(deep)));
    }

    [Fact]
    public void Grey_in_a_palette_or_a_bitmap_is_one_channel()
    {
        var grey = Waves(PixelLayout.Gray8);
        var ramp = new PaletteQuantizer(
            Enumerable.Range(0, 256).Select(level => new SixLabors.ImageSharp.Color(new Rgb24((byte)level, (byte)level, (byte)level))).ToArray(), new() { Dither = null });
        IImageEncoder[] encoders =
            [new BmpEncoder(), new GifEncoder { Quantizer = ramp }, new PngEncoder { ColorType = PngColorType.Palette, Quantizer = ramp }, Encoders["webp"]];
        foreach (byte[] file in encoders.Select(grey.As<L8>().Saved))
        {
            AssertSame(new(Seen<L8>(file), grey.Width, grey.Height, PixelLayout.Gray8), Read(file));
        }
    }

    [Fact]
    public void Gamma_is_carried_and_not_applied()
    {
        var image = Read(Waves(PixelLayout.Rgb8).As<Rgb24>().Saved(new PngEncoder { Gamma = 1 }));
        AssertSame(Waves(PixelLayout.Rgb8), image);
        Assert.Equal(1, image.Metadata.Gamma);
    }

    [Fact]
    public void Later_frames_get_a_warning()
    {
        using var animation = Waves(PixelLayout.Rgb8).As<Rgb24>();
        animation.Frames.CreateFrame();
        Encode(animation.Saved(new GifEncoder())).Warns("~/in", "2 frames");
    }

    [Fact]
    public void Cmyk_and_unknown_channels_get_a_warning()
    {
        Encode(Tiff.Make(1, 1, Tiff.Cmyk, 4, 8, [1, 2, 3, 4])).Warns("CMYK");
        Encode(Tiff.Make(1, 1, Tiff.Cmyk, 6, 8, [1, 2, 3, 4, 5, 6])).Warns("of its 6 channels");
    }

    [Fact]
    public void Samples_of_64_bits_are_refused_with_the_way_out()
    {
        Encode(Tiff.Make(1, 1, Tiff.Gray, 1, 64, BitConverter.GetBytes(0.5), further: (Tiff.SampleFormat, 3))).Fails("~/in", "64-bit floating-point", "float32");
        Encode(Tiff.Make(1, 1, Tiff.Gray, 1, 64, new byte[8])).Fails("~/in", "64-bit integer", "int32");
    }

    [Fact]
    public void Signed_tiff_samples_keep_their_values()
    {
        byte[] strip = [.. new short[] { -1000, 0, 32767, -32768 }.SelectMany(BitConverter.GetBytes)];
        AssertSame(new(strip, 4, 1, new(1, SampleType.Signed16)), Read(Tiff.Make(4, 1, Tiff.Gray, 1, 16, strip, further: (Tiff.SampleFormat, 2))));
    }

    [Fact]
    public void A_multispectral_tiff_keeps_every_channel()
    {
        var scene = Waves(new(7, SampleType.Unsigned16));
        AssertSame(scene, Read(Tiff.Make(scene.Width, scene.Height, Tiff.Gray, 7, 16, scene.Pixels.ToArray())));
        var infrared = Waves(PixelLayout.Rgba8 with { HasAlpha = false });
        AssertSame(infrared, Read(Tiff.Make(scene.Width, scene.Height, Tiff.Rgb, 4, 8, infrared.Pixels.ToArray(), further: (Tiff.ExtraSamples, 0))));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_cut_file_is_refused(string format)
    {
        byte[] file = Waves(PixelLayout.Rgb8, 90, 90).As<Rgb24>().Saved(Encoders[format]);
        foreach (int length in (int[])[20, file.Length / 2, file.Length * 9 / 10])
        {
            Encode(file[..length]).Fails("~/in", "cut");
            Assert.Equal(["in"], session.Files);
        }
    }

    [Theory]
    [InlineData(900_000, "limit")]
    [InlineData(16_000, "cut")]
    public void A_header_that_claims_a_huge_image_is_refused_before_memory_is_taken(int side, string cause)
    {
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0], bitmap = Waves(PixelLayout.Rgb8, 1, 1).As<Rgb24>().Saved(new BmpEncoder());
        foreach (int offset in (int[])[0, 4])
        {
            BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(offset), side);
            BinaryPrimitives.WriteInt32LittleEndian(bitmap.AsSpan(18 + offset), side);
        }

        byte[] png = [.. Bytes("\x89PNG\r\n\x1A\n"), .. Chunk("IHDR", header), .. Chunk("IDAT", [0x78, 0x9C, 0]), .. Chunk("IEND", [])];
        foreach (byte[] file in (byte[][])[png, bitmap, Tiff.Make(side, side, Tiff.Rgb, 3, 8, [1, 2, 3]), Bytes($"P6 {side} {side} 255\nabc")])
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Encode(file).Fails("~/in", cause);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
        }
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("Dear diary", "not an image")]
    [InlineData("\0\0\0\u0014ftypavif\0\0\0\0avif", "AVIF")]
    public void An_empty_or_foreign_file_is_refused(string content, string cause) => Encode(Bytes(content)).Fails("~/in", cause);

    private static byte[] Chunk(string type, byte[] content)
    {
        using var chunk = new MemoryStream();
        PngChunk.Write(chunk, type, content);
        return chunk.ToArray();
    }

    private Result Encode(byte[] file) => session.Run("encode", session.Write("in", file), session["x.wvl"], "--lossless", "--effort", "fast");
}
