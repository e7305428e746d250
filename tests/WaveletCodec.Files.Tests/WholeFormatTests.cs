using static WaveletCodec.Files.Tests.Support.Makers;

namespace WaveletCodec.Files.Tests;

/// <summary>BMP, GIF and WebP, whose decoder would paint what is missing.</summary>
public sealed class WholeFormatTests
{
    [Theory]
    [InlineData("\0\0\0\u0018ftypmif1\0\0\0\0avif", "AVIF")]
    [InlineData("\0\0\0\u0018ftypheic", "HEIF")]
    [InlineData("\0\0\0\fJXL ", "JPEG XL")]
    [InlineData("v/1\u0001", "OpenEXR")]
    [InlineData("8BPS", "PSD")]
    public void A_well_known_format_that_cannot_be_read_is_named(string start, string name) => AssertRefused(Bytes(start.PadRight(80, '\0')), $"{name} files cannot be read");

    [Fact]
    public void A_bitmap_is_read_only_if_every_pixel_has_a_colour()
    {
        Assert.Equal([20, 20, 10, 10, 10, 20, 10, 20], Read(Bmp([0, 1, 0, 1, 1, 1, 0, 0])).Samples());
        AssertRefused(Bmp([0, 1, 0, 1, 1, 1, 0, 0], pixelsAt: 54), "within its palette");
        AssertRefused(Bmp([0, 1, 0, 1, 1, 2, 0, 0]), "colour 2, past the end of its palette");
        Encode([.. Bmp(new byte[8]), .. "More than padding"u8]).Warns("17 bytes");
    }

    [Fact]
    public void Runs_must_cover_a_bitmap()
    {
        Assert.Equal([10, 20, 10, 20, 20, 20, 20, 20], Read(Bmp([4, 1, 0, 0, 0, 3, 0, 1, 0, 0, 1, 1, 0, 1], hasRuns: true)).Samples());
        Encode(Bmp([4, 1, 0, 0, 0, 2, 1, 0, 1, 1, 0, 1], hasRuns: true)).Warns("3 pixels");
        AssertRefused(Bmp([4, 1, 0, 0], hasRuns: true), "ends before its pixels");
        AssertRefused(Bmp([4, 1, 0, 0, 4, 7, 0, 1], hasRuns: true), "past the end of its palette");
    }

    [Fact]
    public void A_gif_is_read_only_if_every_pixel_has_a_colour()
    {
        Assert.Equal([10, 20, 20, 10], Read(Gif([0, 1, 1, 0])).Samples());
        Assert.True(Read(Gif([0, 1, 5, 0], (byte)'!', 0xF9, 4, 1, 0, 0, 5, 0)).Layout.HasAlpha);
        AssertRefused(Gif([0, 1, 5, 0]), "past the end of its palette");
        AssertRefused(Gif([0, 1]), "ends before its pixels");
        Encode(Gif([0, 1, 1, 0], (byte)'!', 0xFE, 2, (byte)'H', (byte)'i', 0)).Warns("comment");
    }

    [Theory]
    [InlineData(20)]
    [InlineData(90)]
    public void Lossy_webp_data_that_stops_early_is_refused_even_in_a_sound_chunk(int quality)
    {
        byte[] picture = WebpPicture(Noise(PixelLayout.Rgb8, 48, 48).Written(FileFormat.Webp, quality));
        Encode(Riff(("VP8 ", picture), ("note", [1]))).Warns("chunk note");
        AssertRefused(Riff(("VP8 ", picture[..^40])), "ends before its pixels");
    }

    [Fact]
    public void An_orientation_is_found_wherever_programs_leave_it()
    {
        byte[] prefixed = [.. "Exif\0\0"u8, .. Exif(6)], text = Bytes($"\nexif\n{prefixed.Length,8}\n{Convert.ToHexStringLower(prefixed)}\n");
        byte[] webp = WebpPicture(Noise(PixelLayout.Rgb8, 3, 2).Written(FileFormat.Webp));
        byte[][] files =
        [
            Png(Chunk("eXIf", prefixed)), Png(Chunk("exIf", Exif(6))), Png(Chunk("tEXt", [.. "Raw profile type APP1\0"u8, .. text])),
            Png(Chunk("zTXt", [.. "Raw profile type exif\0\0"u8, .. Zlib(text)])), Riff(("VP8X", [8, 0, 0, 0, 2, 0, 0, 1, 0, 0]), ("VP8L", webp), ("EXIF", prefixed)),
        ];
        Assert.All(files, file =>
        {
            Assert.True(Encode(file).To(FileFormat.Jpeg).Silently().File.Holds(Segment(0xE1, prefixed)));
            Assert.Equal(2, Encode(file, conversion: new() { StripMetadata = true }).Picture().Width);
        });
    }
}
