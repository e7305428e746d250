using WaveletCodec.Jpeg2000;

namespace WaveletCodec.Files.Tests;

/// <summary>JPEG 2000 files keep the same account of their parts as all others.</summary>
public sealed class Jpeg2000Tests
{
    private static readonly PixelView Grey = Waves(PixelLayout.Gray8, 40, 24);
    private static readonly ConversionOptions Jp2 = new() { Jpeg2000 = Jpeg2000Format.Jp2 }, Bare = new() { Jpeg2000 = Jpeg2000Format.J2k };

    private static byte[] Map => TiffMaker.Of(Grey)
        .With((33550, new[] { 30.0, 30, 0 }), (33922, new[] { 0, 0, 0, 5e5, 41e5, 0 }), (34735, new ushort[] { 1, 1, 0, 1, 3072, 0, 1, 32611 })).ToFile();

    [Fact]
    public void A_map_keeps_its_place_in_the_box_that_other_software_reads()
    {
        var coded = Encode(Map, conversion: Jp2);
        int id = coded.File.AsSpan().IndexOf(Convert.FromHexString("B14BF8BD083D4B43A5AE8CD7D5A6CE03"));
        Assert.Equal([30, 30, 0], Directories(coded.File.AsMemory(id + 16))[0][33550].Reals);

        var part = coded.To(FileFormat.Tiff, new() { Region = new(8, 4, 16, 16), Reduce = 1 }).Silently().Tags;
        Assert.Equal([60, 60, 0], part[33550].Reals);
        Assert.Equal([0, 0, 0, 5e5 + 240, 41e5 - 120, 0], part[33922].Reals);
        Assert.Equal(32611, Encode(coded.File).To(FileFormat.Tiff).Silently().Tags[34735].Integers[^1]);
    }

    [Fact]
    public void A_bare_codestream_names_what_it_cannot_hold() => Encode(Map, conversion: Bare).Warns("bare codestream", "GeoTIFF");

    [Fact]
    public void Boxes_comments_and_trailing_bytes_are_named()
    {
        byte[] boxed = Encode(Grey.Netpbm(), conversion: Jp2).File, bare = Encode(Grey.Netpbm(), conversion: Bare).File;
        byte[] Commented(string text) => [.. bare[..45], 0xFF, 0x64, .. Big(text.Length + 4, 2), 0, 1, .. Bytes(text), .. bare[45..]];
        Encode([.. boxed, .. Big(12), .. "asocdata"u8]).Warns("the box 'asoc'");
        Encode([.. boxed, .. Big(8 + bare.Length), .. "jp2c"u8, .. bare]).Warns("further codestreams");
        new Trip([.. bare, .. "A scanner's log"u8], []).To(FileFormat.Png).Warns("15 bytes after");
        Encode(Commented("Plate 7")).Warns("comment");
        AssertSame(Grey, Encode([.. Commented("Created by OpenJPEG version 2.5.4"), 0]).Silently().Picture());
    }
}
