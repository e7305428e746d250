using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Container;

public sealed class PageTests
{
    private static readonly EncodeOptions Exact = Fast with { Target = Target.Lossless };
    private static readonly PixelView[] Pages =
    [
        Pictures.Photo(70, 50, PixelLayout.Rgb8),
        new(Pictures.Noise(9, 31, PixelLayout.Gray16).Pixels, 9, 31, PixelLayout.Gray16) { Metadata = new() { Xmp = "second"u8.ToArray() } },
        Pictures.Chart(90, 40, PixelLayout.Rgba8),
    ];

    private static readonly byte[] File = Encode(Pages, Exact);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_page_comes_back_in_order_or_by_itself(bool isSeekable)
    {
        TestStream Open() => new([.. File, 1, 2, 3]) { IsSeekable = isSeekable };
        WaveletFileInfo[] infos = [.. WaveletPages.Identify(Open())];
        Assert.Equal([true, true, false], infos.Select(info => info.HasNextPage));
        Assert.Equal([0, 6, 0], infos.Select(info => info.Image.Metadata.Xmp.Length));
        Assert.Equal(File.Length, infos[2].Offset + infos[2].Length);

        int page = 0;
        foreach (WaveletReader reader in WaveletPages.Read(Open()))
        {
            PixelBuffer pixels = Pictures.Blank(reader.Image.Width, reader.Image.Height, reader.Image.Layout);
            reader.ReadRows(pixels);
            using DecodedImage alone = Wavelet.Decode(Open(), new() { Page = page });
            AssertSame(Pages[page], pixels.View);
            AssertSame(Pages[page], alone.View);
            AssertSame(Pages[page], Decode(File.AsMemory((int)WaveletPages.IdentifyPage(Open(), page).Offset)));
            page++;
        }

        Assert.Equal(3, page);
    }

    [Fact]
    public void One_page_is_an_ordinary_file() => Assert.Equal(Wavelet.Encode(Pages[0], Fast), Encode(Pages[..1], Fast));

    [Fact]
    public void A_later_page_costs_only_the_headers_before_it()
    {
        var stream = new TestStream(File) { IsSeekable = true };
        using DecodedImage last = Wavelet.Decode(stream, new() { Page = 2 });
        Assert.InRange(stream.BytesRead - WaveletPages.IdentifyPage(new MemoryStream(File), 2).Length, 0, 100);
    }

    [Fact]
    public void A_page_is_written_before_the_one_after_the_next_is_asked_for()
    {
        var output = new MemoryStream();
        long[] lengths = new long[3];
        WaveletPages.Encode(Pages.Index().Select(page => (lengths[page.Index] = output.Length, new PageSource(page.Item)).Item2), output, Exact);
        Assert.Equal([0, 0, Wavelet.Identify(File).Length], lengths);
    }

    [Theory]
    [InlineData(Effort.Fast)]
    [InlineData(Effort.Balanced)]
    public void A_size_target_is_for_the_whole_file_and_goes_where_it_is_needed(Effort effort)
    {
        PixelView[] pages = [Pictures.Photo(160, 120), Pictures.Photo(160, 120, seed: 2), Pictures.From(320, 240, PixelLayout.Rgb8, (_, _, _) => 0.5)];
        byte[] file = Encode(pages, new() { Effort = effort, Target = Target.Bytes(6000) });

        Assert.InRange(file.Length, 5800, 6000);
        Assert.Equal(Pictures.Psnr(pages[0], Decode(file)), Pictures.Psnr(pages[1], Decode(file, new() { Page = 1 })), tolerance: 1);
        Assert.InRange(Encode(pages, new() { Effort = effort, Target = Target.BitsPerPixel(0.25) }).Length, 3450, 3600);
    }

    [Fact]
    public void The_smallest_size_works_and_a_large_one_is_lossless()
    {
        var output = new MemoryStream();
        long smallest = Assert.Throws<TargetTooSmallException>(() => WaveletPages.Encode(Sources(Pages), output, Fast with { Target = Target.Bytes(9) })).SmallestBytes;
        Assert.Equal(0, output.Length);
        Assert.InRange(Encode(Pages, Fast with { Target = Target.Bytes(smallest) }).Length, 1, smallest);
        Assert.All(WaveletPages.Identify(new MemoryStream(Encode(Pages, Fast with { Target = Target.Bytes(File.Length) }))), page => Assert.True(page.IsLossless));
    }

    [Fact]
    public void Pages_that_are_not_there_are_named()
    {
        int first = (int)Wavelet.Identify(File).Length;
        Assert.Contains("only 3 pages", Assert.Throws<ArgumentException>(() => Decode(File, new() { Page = 3 })).Message);
        Assert.Contains("1 page", Assert.Throws<TruncatedFileException>(() => Decode(File.AsMemory(0, first), new() { Page = 2 })).Message);
        Assert.Throws<DamagedFileException>(() => WaveletPages.Identify(new MemoryStream([.. File[..first], .. new byte[50]])).Count());
        Assert.Throws<TruncatedFileException>(() => WaveletPages.Read(new MemoryStream(File[..(first + 5)])).Count());
        Assert.True(Assert.Single(WaveletPages.Read(new MemoryStream(File[..(first + 5)]), Partial)).File.HasNextPage);
        Assert.Throws<ArgumentException>(() => Encode([], Fast));
    }

    [Fact]
    public void The_count_has_a_limit()
    {
        var limits = new Limits { MaxPages = 2 };
        Assert.Equal("MaxPages", Assert.Throws<LimitExceededException>(() => Encode(Pages, Fast with { Limits = limits })).Limit);
        Assert.Throws<LimitExceededException>(() => WaveletPages.Identify(new MemoryStream(File), limits).Count());
        Assert.Throws<LimitExceededException>(() => Decode(File, new() { Page = 2, Limits = limits }));
        AssertSame(Pages[1], Decode(File, new() { Page = 1, Limits = limits with { MaxPixels = 300 } }));
    }

    [Fact]
    public void Fuzzed_runs_of_pages_give_pictures_or_one_of_our_exceptions()
    {
        byte[][] parts = [.. WaveletPages.Identify(new MemoryStream(File)).Select(page => File[(int)page.Offset..(int)(page.Offset + page.Length)])];
        int decoded = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            byte[] Change(byte[] part) => random.Pick(part, part, part, part, part[..random.Next(part.Length)], [.. part, 0], [.. part[..random.Next(40)], 9, .. part[41..]]);
            var stream = new TestStream([.. Enumerable.Range(0, random.Next(1, 5)).SelectMany(_ => Change(random.Pick(parts)))]) { IsSeekable = seed % 2 == 0 };
            Exception failure = Record.Exception(() => decoded += WaveletPages.Read(stream, new() { AllowPartial = seed % 3 > 0 })
                .Count(page => page.ReadRows(Pictures.Blank(page.Image.Width, 1, page.Image.Layout)) == 1));
            Assert.True(failure is null or WaveletException, $"Seed {seed}: {failure}");
        }

        Assert.InRange(decoded, 150, 1200);
    }

    private static IEnumerable<PageSource> Sources(PixelView[] pages) => pages.Select(page => new PageSource(page));

    private static byte[] Encode(PixelView[] pages, EncodeOptions options)
    {
        var output = new MemoryStream();
        long length = WaveletPages.Encode(Sources(pages), output, options);
        Assert.Equal(output.Length, length);
        return output.ToArray();
    }
}
