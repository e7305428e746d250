using System.Text;

namespace WaveletCodec.Files.Tests;

/// <summary>A region or a reduced size must not keep what was true only of the whole.</summary>
public sealed class ExcerptTests
{
    private static readonly DecodeOptions Part = new() { Region = new(8, 4, 16, 12), Reduce = 1 };

    [Fact]
    public void A_crop_has_its_own_size_and_no_thumbnail_of_the_whole()
    {
        byte[] thumbnail = Bytes("The whole, with a face in it");
        var camera = new TiffMaker { [40962] = 48, [40963] = 32 };
        byte[] exif = TiffMaker.File(new TiffMaker { [272] = "Pinhole", [34665] = camera }, new TiffMaker { Segments = [thumbnail] });
        byte[] xmp = Bytes("http://ns.adobe.com/xap/1.0/\0<d exif:PixelXDimension='48'><xmp:Thumbnails>Face</xmp:Thumbnails><mwg-rs:Regions>Face</mwg-rs:Regions></d>");
        var coded = Encode(Makers.Jpeg(Makers.Segment(0xE1, [.. "Exif\0\0"u8, .. exif]), Makers.Segment(0xE1, xmp), Makers.Segment(0xE2, "FPXR\0Face"u8)));
        Assert.True(coded.To(FileFormat.Jpeg).Silently().File.Holds(thumbnail));

        var part = coded.To(FileFormat.Jpeg, Part).Warns("mwg-rs:Regions", "FPXR");
        var tags = Assert.Single(Directories(part.Picture().Metadata.Exif));
        Assert.Equal(("Pinhole", 8, 6), (tags[272].Text, tags.Children[34665].Number(40962), tags.Children[34665].Number(40963)));
        Assert.Equal("<d exif:PixelXDimension='8'></d>", Encoding.UTF8.GetString(part.Picture().Metadata.Xmp.Span));
        Assert.False(part.File.Holds(thumbnail) || part.File.Holds("Face"u8));
    }

    [Fact]
    public void A_reduced_picture_keeps_its_size_on_paper() =>
        Assert.Equal(new(150, 150, ResolutionUnit.Inch), Map((282, (300, 1)), (283, (300, 1))).Picture().Metadata.Resolution);

    // Where coordinates name pixels' centres, the centre of two pixels lies half of one further in.
    [Theory]
    [InlineData(1, 500_240, 4_099_920)]
    [InlineData(2, 500_255, 4_099_910)]
    public void A_map_stays_in_its_place(ushort rasterType, double east, double north)
    {
        ushort[] keys = [1, 1, 0, 2, 1025, 0, 1, rasterType, 3072, 0, 1, 32611];
        var tags = Map((33550, new[] { 30.0, 20, 0 }), (33922, new[] { 0, 0, 0, 5e5, 41e5, 0 }), (34735, keys)).Silently().Tags;
        Assert.Equal([60, 40, 0], tags[33550].Reals);
        Assert.Equal([0, 0, 0, east, north, 0], tags[33922].Reals);
        Assert.Equal(keys.Select(key => (long)key), tags[34735].Integers);
    }

    [Fact]
    public void A_turned_map_and_one_with_control_points_stay_in_their_places()
    {
        Assert.Equal([6, 2, 0, 128, 2, -6, 0, 196, 0, 0, 0, 0, 0, 0, 0, 1], Map((34264, new double[] { 3, 1, 0, 100, 1, -3, 0, 200, 0, 0, 0, 0, 0, 0, 0, 1 })).Tags[34264].Reals);
        Assert.Equal([-4, -2, 0, 1, 2, 0, 16, 8, 0, 3, 4, 0], Map((33922, new double[] { 0, 0, 0, 1, 2, 0, 40, 20, 0, 3, 4, 0 })).Tags[33922].Reals);
    }

    [Fact]
    public void A_satellite_s_polynomials_follow_the_region()
    {
        double[] terms = Map((50844, Enumerable.Repeat(10.0, 92).ToArray())).Tags[50844].Reals;
        Assert.Equal([10, 10, 2.75, 0.75, 10, 10, 10, 5, 5, 10], terms[..10]);
    }

    [Fact]
    public void Statistics_of_the_whole_go_and_other_items_stay()
    {
        const string Unit = "<Item name=\"UNITTYPE\" sample=\"0\">m</Item>";
        var tags = Map((42112, $"<GDALMetadata><Item name=\"STATISTICS_MEAN\" sample=\"0\">7</Item>{Unit}</GDALMetadata>"), (42113, "0")).Tags;
        Assert.Equal(($"<GDALMetadata>{Unit}</GDALMetadata>", "0"), (tags[42112].Text, tags[42113].Text));
    }

    [Fact]
    public void What_cannot_be_corrected_is_left_out_by_name()
    {
        var part = Map((33922, new double[5]), (37724, new byte[9]), (270, "<OME SizeX='48'/>")).Warns("33922", "37724", "OME");
        Assert.All([33922, 37724, 270], tag => Assert.Null(part.Tags[tag]));
    }

    private static Trip Map(params (int, object)[] tags) => Encode(TiffMaker.Of(Waves(PixelLayout.Gray16, 48, 32)).With(tags).ToFile()).To(FileFormat.Tiff, Part);
}
