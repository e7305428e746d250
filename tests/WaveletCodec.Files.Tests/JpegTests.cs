using System.Text;
using Sdcb.SimdCodecs.Jpeg;
using WaveletCodec.Files.Formats.Jpeg;
using static WaveletCodec.Files.Tests.Support.Makers;

namespace WaveletCodec.Files.Tests;

public sealed class JpegTests
{
    private const string Rdf = "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
        + "<rdf:Description rdf:about='' xmlns:dc='http://purl.org/dc/elements/1.1/' xmlns:GCamera='urn:camera' ";

    private const string RdfEnd = "</rdf:Description></rdf:RDF></x:xmpmeta>";

    [Fact]
    public void A_webcam_s_file_without_tables_or_an_end_marker_is_whole()
    {
        byte[] file = Jpeg();
        int tables = file.AsSpan().IndexOf([(byte)0xFF, (byte)0xC4]), scan = file.AsSpan().IndexOf([(byte)0xFF, (byte)0xDA]);
        foreach (byte[] changed in (byte[][])[[.. file[..tables], .. file[scan..]], file[..^2], [.. file[..tables], .. file[scan..^2], 0, 0]])
        {
            AssertSame(Read(file), Read(changed));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(20)]
    [InlineData(200)]
    public void A_scan_that_stops_early_is_refused_even_with_an_end_marker(int missing) => AssertRefused([.. Jpeg()[..^(missing + 2)], 0xFF, 0xD9], "ends before its pixels");

    [Fact]
    public void Zeros_in_place_of_a_scan_s_end_are_named_but_not_those_of_padding_or_a_flat_picture()
    {
        Encode([.. Jpeg()[..^300], .. new byte[2000]]).Warns("run of zeros");
        Encode([.. Jpeg()[..^2], .. new byte[2000]]).Silently();
        byte[] flat = new PixelView(new byte[640 * 480], 640, 480, PixelLayout.Gray8).Written(FileFormat.Jpeg);
        Assert.True(flat.Holds(new byte[1000]));
        Encode(flat).Silently();
    }

    [Fact]
    public void A_progressive_file_is_checked_scan_by_scan()
    {
        using var rows = new Rows.WholeImageSource(Noise(PixelLayout.Rgb8, 40, 24));
        byte[] file = Formats.Whole.Library.Encode(rows, JpegImageEncoder.Registration, new JpegEncodeOptions { Progressive = true }, new(Limits.Default, 1, default));
        int lastScan = file.AsSpan().LastIndexOf([(byte)0xFF, (byte)0xDA]);
        Encode(file).Silently();
        Encode([.. file[..lastScan], 0xFF, 0xD9]).Warns("scans are missing");
        AssertRefused(file[..lastScan], "ends before its pixels");
        AssertRefused([.. file[..^12], 0xFF, 0xD9], "cut or damaged");
    }

    [Fact]
    public void A_motion_photo_s_video_is_named_and_no_longer_announced()
    {
        byte[] xmp = Segment(0xE1, Bytes($"http://ns.adobe.com/xap/1.0/\0{Rdf}GCamera:MotionPhoto='1' dc:source='Phone'>{RdfEnd}"));
        var back = Encode([.. Jpeg(xmp), .. "\0\0\0\u0018ftypmp42"u8]).Warns("12 bytes", "video").To(FileFormat.Jpeg);
        Assert.Equal((false, true), (back.File.Holds("MotionPhoto"u8), back.File.Holds("Phone"u8)));
    }

    [Theory]
    [InlineData(0xE5, "Thermal data", "APP5")]
    [InlineData(0xFE, "A comment", "COM")]
    [InlineData(0xED, "Photoshop 3.0\08BIM\u0004\u0004\0\0\0\0\0\b\u001C\u0002x\0\u0003Sea", "IPTC")]
    public void A_segment_comes_back_and_is_named_elsewhere(int marker, string content, string name)
    {
        var coded = Encode(Jpeg(Segment(marker, Bytes(content))));
        Assert.True(coded.To(FileFormat.Jpeg).Silently().File.Holds(Segment(marker, Bytes(content))));
        coded.To(FileFormat.Png).Warns(name);
    }

    [Theory]
    [InlineData(0xE2, "MPF\0MM", "further pictures")]
    [InlineData(0xEB, "JP signature", "APP11")]
    [InlineData(0xE2, "ICC_PROFILE\0\u0001\u0002half", "ICC profile")]
    public void A_segment_that_cannot_be_carried_is_named(int marker, string content, string name) => Encode(Jpeg(Segment(marker, Bytes(content)))).Warns(name);

    [Fact]
    public void Exif_and_xmp_that_pass_one_segment_survive_two_trips()
    {
        string text = string.Concat(Enumerable.Range(0, 30000));
        var metadata = new ImageMetadata { Exif = new TiffMaker { [270] = text }.ToFile(), Xmp = Bytes($"{Rdf}dc:rights='Reserved'><dc:description>{text}</dc:description>{RdfEnd}") };
        var back = Encode(Waves(PixelLayout.Rgb8, metadata: metadata).Written(FileFormat.Jpeg)).To(FileFormat.Jpeg).Silently().Picture().Metadata;
        Assert.Equal(metadata.Exif.ToArray(), back.Exif.ToArray());
        Assert.All([text, "Reserved"], part => Assert.Contains(part, Encoding.UTF8.GetString(back.Xmp.Span), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "D41D8CD98F00B204E9800998ECF8427E")]
    [InlineData("12345678901234567890123456789012345678901234567890123456789012345678901234567890", "57EDF4A22BE3C955AC49DA2E2107B67A")]
    public void The_digest_is_that_of_rfc_1321(string message, string digest) => Assert.Equal(digest, Convert.ToHexString(Md5.Of(Bytes(message))));
}
