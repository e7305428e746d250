using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Apps;

public sealed class WaveletFileTests
{
    private const int Width = 2600, Height = 1100;

    private static readonly EncodeOptions Exact = Fast with { Target = Target.Lossless };
    private static readonly PixelView Image = Pictures.Photo(Width, Height, PixelLayout.Gray8);
    private static readonly byte[] Lossy = Wavelet.Encode(Image, Fast);

    [Theory]
    [InlineData(false, 1 << 30)]
    [InlineData(false, 1_400_000)]
    [InlineData(false, 0)]
    [InlineData(true, 1 << 30)]
    public void Threads_get_the_pixels_of_a_whole_decode_within_the_cache_s_size(bool isLossless, long cacheBytes)
    {
        byte[] bytes = isLossless ? Wavelet.Encode(Image, Exact) : Lossy;
        PixelView[] whole = [.. Enumerable.Range(0, 3).Select(reduce => Decode(bytes, new() { Reduce = reduce }))];
        using var file = new WaveletFile(new MemoryStream([7, .. bytes]) { Position = 1 }, cacheBytes);

        Parallel.For(0, 24, new() { MaxDegreeOfParallelism = 4 }, seed =>
        {
            var random = new Random(seed);
            var (region, reduce) = (new Region(random.Next(-50, Width), random.Next(-50, Height), random.Next(51, 300), random.Next(51, 300)), random.Pick(0, 0, 1, 2));
            using DecodedImage tile = file.Decode(region, reduce);
            Region area = new DecodeOptions { Region = region, Reduce = reduce, ClipRegion = true }.DecodedArea(Width, Height);
            AssertSame<int>(whole[reduce].Samples(area), tile.View.Samples(), seed);
            Assert.InRange(file.CachedBytes, 0, cacheBytes);
        });
    }

    [Fact]
    public void A_walk_reads_each_chunk_less_than_twice_and_a_lone_tile_reads_only_its_own()
    {
        var stream = new TestStream(Lossy) { IsSeekable = true };
        using var file = new WaveletFile(stream);
        PixelBuffer tile = Pictures.Blank(256, 256, PixelLayout.Bgra8 with { IsBottomUp = true });
        for (int index = 0; index < 11 * 5; index++)
        {
            file.DecodeInto(tile, new(index % 11 * 256, index / 11 * 256, 256, 256));
            Assert.InRange(stream.BytesRead, 1, index == 0 ? Lossy.Length / 5 : Lossy.Length * 1.5);
        }

        Assert.Equal(Decode(Lossy, new() { Region = new(2560, 1024, 1, 1) }).Pixels.Span[0], tile.View.Pixels.Span[255 * 1024]);
    }

    [Fact]
    public void Damage_elsewhere_in_a_block_does_not_stop_a_region()
    {
        FileParts parts = FileParts.Of(Lossy);
        byte[] bytes = [.. Lossy];
        bytes[parts.Position(parts.Pixels.Length - 3)] ^= 1;
        using var file = new WaveletFile(new MemoryStream(bytes));
        using var lenient = new WaveletFile(new MemoryStream(bytes), options: Partial);

        for (int time = 0; time < 3; time++)
        {
            using DecodedImage sound = file.Decode(new(0, 0, 64, 64)), damaged = lenient.Decode(new(600, 1050, 9, 9));
            AssertSame(Decode(Lossy, new() { Region = new(0, 0, 64, 64) }), sound.View);
            Assert.NotEmpty(damaged.Losses);
            Assert.Throws<DamagedFileException>(() => file.Decode(new(600, 1050, 9, 9)));
        }
    }

    [Fact]
    public void A_cancelled_request_leaves_the_file_fit_for_the_next()
    {
        var file = new WaveletFile(new MemoryStream(Lossy));
        var region = new Region(5, 5, 20, 20);
        using DecodedImage first = file.Decode(region);
        Assert.ThrowsAny<OperationCanceledException>(() => file.Decode(region, cancellation: new(canceled: true)));
        using DecodedImage again = file.Decode(region);
        AssertSame(first.View, again.View);

        file.Dispose();
        Assert.Throws<ObjectDisposedException>(() => file.Decode(region));
    }
}
