namespace WaveletCodec.Files.Tests;

public sealed class StackTests
{
    private const string ImageJ = "ImageJ=1.54\nimages=3\nslices=3\nunit=um\n";

    private static readonly PixelView[] Slices = [.. Enumerable.Range(0, 3).Select(seed => Noise(PixelLayout.Gray16, seed: seed))];
    private static readonly byte[] Joined = [.. Slices.SelectMany(slice => slice.Pixels.ToArray())];

    private static byte[] BehindOneDirectory(string description) =>
        TiffMaker.Of(Slices[0]).With((270, description), (279, Slices[0].Pixels.Length)).Holding(Joined).ToFile();

    [Fact]
    public void Each_page_keeps_its_own_size_samples_and_tags()
    {
        PixelView[] pages = [Noise(PixelLayout.Rgb8, 9, 4), Noise(new(1, SampleType.Float32), 3, 8), Noise(new(1, SampleType.Signed16))];
        var back = Encode(TiffMaker.File([.. pages.Select((page, index) => TiffMaker.Of(page).With((285, $"Page {index}")))])).To(FileFormat.Tiff).Silently();
        Assert.Equal(["Page 0", "Page 1", "Page 2"], Directories(back.File).Select(tags => tags[285].Text));
        Assert.All(pages, (page, index) => AssertSame(page, back.Picture(index)));
        Assert.Contains("Page 2 differs", Assert.Throws<NotSupportedException>(() => Encode(back.File).To(FileFormat.Npy)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(ImageJ, ImageJ)]
    [InlineData("{\"shape\": [3, 11, 19], \"truncated\": true}", "{\"shape\": [3, 11, 19]}")]
    [InlineData("{\"truncated\": true, \"shape\": [3, 11, 19]}", "{\"shape\": [3, 11, 19]}")]
    public void Slices_behind_one_directory_are_all_read(string description, string afterwards)
    {
        var back = Encode(BehindOneDirectory(description)).To(FileFormat.Tiff).Silently();
        Assert.Equal([afterwards, null, null], Directories(back.File).Select(tags => tags[270]?.Text));
        Assert.All(Slices, (slice, index) => AssertSame(slice, back.Picture(index)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void One_page_keeps_its_unit_and_does_not_claim_to_be_the_stack(int page)
    {
        byte[] stack = BehindOneDirectory(ImageJ);
        Assert.All([Encode(stack).To(FileFormat.Tiff, conversion: new() { Page = page }), Encode(stack, conversion: new() { Page = page }).To(FileFormat.Tiff)], one =>
        {
            AssertSame(Slices[page], Read(one.Silently().File));
            Assert.Equal("ImageJ=1.54\nunit=um\n", one.Tags[270].Text);
        });
    }

    [Theory]
    [InlineData("{\"shape\": [3, 11, 19], \"axes\": \"ZYX\"}")]
    [InlineData("{\"axes\": \"ZYX\", \"shape\": [3, 11, 19]}")]
    public void A_part_of_one_page_gets_its_own_shape(string description)
    {
        var coded = Encode(TiffMaker.File(TiffMaker.Of(Slices[0]).With((270, description)), TiffMaker.Of(Slices[1]), TiffMaker.Of(Slices[2])));
        Assert.Equal("{\"shape\": [4, 5]}", coded.To(FileFormat.Tiff, new() { Region = new(0, 0, 5, 4) }, new() { Page = 0 }).Tags[270].Text);
    }

    [Fact]
    public void A_format_of_one_picture_gets_the_first_and_a_warning()
    {
        byte[] stack = BehindOneDirectory(ImageJ);
        AssertSame(Slices[0], Encode(stack).To(FileFormat.Png).Warns("further pages").Picture());
        AssertSame(Slices[0], Encode(stack, conversion: new() { Jpeg2000 = Jpeg2000.Jpeg2000Format.Jp2 }).Warns("3 pages").Picture());
        Assert.Contains("3 pages", Assert.Single(ImageFile.Read(new MemoryStream(stack)).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_size_target_is_for_the_whole_file()
    {
        var page = TiffMaker.Of(Waves(PixelLayout.Rgb8, 96, 64));
        var coded = Encode(TiffMaker.File(page, page, page), Exact with { Target = Target.Bytes(3000) });
        Assert.InRange(coded.File.Length, 2850, 3000);
        Assert.All([0, 2], index => Assert.InRange(Psnr(Waves(PixelLayout.Rgb8, 96, 64), coded.Picture(index)), 35, 60));
    }

    [Fact]
    public void Pages_that_are_not_there_or_are_too_many_get_a_clear_error()
    {
        AssertRefused(BehindOneDirectory("ImageJ=1.54\nimages=900\n"), "stack of 900", "room for 3");
        AssertRefused(Makers.Npy("<u2", "4, 11, 19", Joined), "4 pages of 19x11");
        Encode(TiffMaker.Of(Slices[0]).With((270, ImageJ)).ToFile()).Warns("stack of 3", "holds one");
        Assert.Contains("only 3 pages", Assert.Throws<ArgumentException>(() => Encode(BehindOneDirectory(ImageJ), conversion: new() { Page = 3 })).Message, StringComparison.Ordinal);
        Assert.All([TiffMaker.File([.. Slices.Select(slice => TiffMaker.Of(slice))]), BehindOneDirectory(ImageJ), Makers.Npy("<u2", "3, 11, 19", Joined)], file =>
            Assert.Equal(nameof(Limits.MaxPages), Assert.Throws<LimitExceededException>(() => Encode(file, Exact with { Limits = new() { MaxPages = 2 } })).Limit));
    }
}
