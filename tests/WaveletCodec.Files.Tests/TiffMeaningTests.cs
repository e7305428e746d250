namespace WaveletCodec.Files.Tests;

/// <summary>What a TIFF says of its samples comes back with them.</summary>
public sealed class TiffMeaningTests
{
    private static readonly PixelView Grey = Noise(PixelLayout.Gray16);

    [Theory]
    [InlineData(1, 3, new ushort[] { 0, 0 }, false)]
    [InlineData(1, 2, new ushort[] { 0 }, false)]
    [InlineData(1, 2, new ushort[] { 2 }, true)]
    [InlineData(1, 4, new ushort[] { 0, 0, 0 }, false)]
    [InlineData(2, 4, new ushort[] { 0 }, false)]
    [InlineData(2, 5, new ushort[] { 0, 2 }, true)]
    [InlineData(2, 5, new ushort[] { 2, 0 }, false)]
    [InlineData(0, 2, new ushort[] { 2 }, true)]
    public void Channels_mean_what_the_tags_say_whatever_their_count(int photometric, int channels, ushort[] extras, bool hasAlpha)
    {
        byte[] file = TiffMaker.Of(Noise(new(channels, SampleType.Unsigned8)), photometric).With((338, extras)).ToFile();
        var back = Encode(file).To(FileFormat.Tiff).Silently();
        Assert.Equal((photometric, hasAlpha), (back.Tags.Number(262), back.Picture().Layout.HasAlpha));
        Assert.Equal(extras.Select(kind => (long)kind), back.Tags[338].Integers);
        AssertSame(Read(file), back.Picture());
    }

    [Fact]
    public void Three_bands_do_not_become_colours_in_silence() =>
        Encode(TiffMaker.Of(Noise(PixelLayout.Rgb8), photometric: 1).ToFile()).To(FileFormat.Png).Warns("meaning of its channels");

    [Fact]
    public void White_as_zero_is_shown_the_right_way_round() =>
        Assert.Equal(Grey.Samples().Select(sample => 65535 - sample), Encode(TiffMaker.Of(Grey, photometric: 0).ToFile()).To(FileFormat.Png).Silently().Picture().Samples());

    [Fact]
    public void Premultiplied_colours_are_plain_in_between_and_premultiplied_again()
    {
        var coded = Encode(TiffMaker.Of(new(new byte[] { 10, 50, 100, 100 }, 1, 1, PixelLayout.Rgba8)).With((338, 1)).ToFile()).Warns("premultiplied");
        Assert.Equal([26, 128, 255, 100], coded.Picture().Samples());
        Assert.Equal(1, coded.To(FileFormat.Tiff).Tags.Number(338));
        AssertSame(coded.Picture(), coded.To(FileFormat.Tiff).Picture());
    }

    [Fact]
    public void A_colour_map_keeps_its_16_bits()
    {
        ushort[] map = [.. Enumerable.Range(0, 3 * 256).Select(at => (ushort)((at * 83) + 1))];
        var picture = Encode(TiffMaker.Of(new(new byte[] { 5 }, 1, 1, PixelLayout.Gray8), photometric: 3).With((320, map)).ToFile()).Warns("palette").Picture();
        Assert.Equal([map[5], map[261], map[517]], picture.Samples());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_microscope_s_scale_is_kept_or_named(int unit)
    {
        var coded = Encode(TiffMaker.Of(Grey).With((282, (20, 129)), (283, (10, 129)), (296, unit)).ToFile());
        var tags = coded.To(FileFormat.Tiff).Silently().Tags;
        Assert.Equal((20 / 129.0, 10 / 129.0, unit), (tags[282].Real(0), tags[283].Real(0), tags.Number(296)));
        Assert.Equal(new(2, 1, ResolutionUnit.None), coded.To(FileFormat.Png).Warns("resolution").Picture().Metadata.Resolution);
    }

    [Fact]
    public void No_resolution_is_invented() => Assert.All([FileFormat.Png, FileFormat.Tiff, FileFormat.Jpeg, FileFormat.Bmp], format =>
        Assert.Null(Encode(TiffMaker.Of(Waves(PixelLayout.Rgb8)).ToFile()).To(format).Silently().Picture().Metadata.Resolution));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Tags_that_nobody_knows_come_back_and_are_named_elsewhere(bool isBigEndian)
    {
        (int, object)[] tags =
        [
            (340, 3), (341, 60000), (34682, "[Beam] HV=5000"), (42113, "0"), (65000, new[] { 1.5, -2 }), (50839, Bytes("IJIJlabl\0\0\0\u0001")),
            (33723, Bytes("\u001C\u0002x\0\u0003Sea")), (315, "A model"),
        ];
        byte[] file = TiffMaker.Of(Grey).With(tags).ToFile(isBigEndian);
        var back = Encode(file).To(FileFormat.Tiff).Silently();
        AssertSame(Read(file), back.Picture());
        Assert.Equal(isBigEndian, back.Tags.IsBigEndian);
        Assert.All(tags.Select(entry => entry.Item1), tag =>
            Assert.Equal((Directories(file)[0][tag].Type, Convert.ToHexString(Directories(file)[0][tag].Bytes)), (back.Tags[tag].Type, Convert.ToHexString(back.Tags[tag].Bytes))));
        Encode(file).To(FileFormat.Png).Warns("IPTC", "tiff:340", "tiff:34682", "no-data", "tiff:65000", "tiff:50839");
    }

    [Fact]
    public void A_tag_over_the_limit_for_metadata_is_named_and_the_picture_is_coded()
    {
        var coded = Encode(TiffMaker.Of(Grey).With((37724, new byte[5000]), (34682, "Kept")).ToFile(), Exact with { Limits = new() { MaxMetadataBytes = 4000 } });
        Assert.Equal("Kept", coded.Warns("37724", "limit").To(FileFormat.Tiff).Tags[34682].Text);
    }

    [Fact]
    public void A_maker_note_that_depends_on_its_place_gets_a_warning_when_it_moves()
    {
        static Trip WithNote(string note) => Encode(TiffMaker.Of(Grey).With((34665, new TiffMaker { [37500] = Bytes(note) })).ToFile()).To(FileFormat.Tiff);
        WithNote("SONY DSC \0\0\0").Warns("maker note");
        Assert.Equal("Apple iOS\0MM", WithNote("Apple iOS\0MM").Silently().Tags.Children[34665][37500].Text);
    }

    [Theory]
    [InlineData("GRAY", "png")]
    [InlineData("CMYK", "tiff")]
    [InlineData("Lab ", "jpeg")]
    public void A_profile_that_does_not_fit_the_pixels_is_not_written(string space, string format)
    {
        var back = Encode(TiffMaker.Of(Waves(PixelLayout.Rgb8)).With((34675, Makers.Profile(space))).ToFile()).To(FileFormat.Named(format));
        Assert.True(back.Warns("ICC profile", "does not fit").Picture().Metadata.IccProfile.IsEmpty);
    }

    [Theory]
    [InlineData("CMYK", 4)]
    [InlineData("GRAYSCALE", 2)]
    [InlineData("RGB", 4)]
    [InlineData("DEPTH_AND_CONFIDENCE", 2)]
    public void A_tuple_type_decides_on_alpha_and_comes_back(string type, int channels)
    {
        byte[] file = Bytes($"P7\nWIDTH 1\nHEIGHT 1\nDEPTH {channels}\nMAXVAL 255\nTUPLTYPE {type}\nENDHDR\n{"abcd"[..channels]}");
        Assert.False(Read(file).Layout.HasAlpha);
        Assert.Equal(file, Encode(file).To(FileFormat.Pam).Silently().File);
    }
}
