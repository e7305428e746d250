using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Container;

public sealed class PartialFileTests
{
    private static readonly PixelView Wide = Pictures.Photo(1400, 40);
    private static readonly byte[] WideFile = Wavelet.Encode(Wide, Fast);

    [Theory]
    [InlineData(Effort.Fast, 75)]
    [InlineData(Effort.Balanced, 75)]
    [InlineData(Effort.Best, 60)]
    [InlineData(Effort.Balanced, null)]
    public void Every_prefix_past_the_header_is_a_picture_and_without_the_option_an_error(Effort effort, int? quality)
    {
        PixelView image = quality is null ? Pictures.Photo(17, 12, PixelLayout.GrayAlpha8) : Pictures.Photo(40, 27, PixelLayout.Rgba8);
        byte[] file = Wavelet.Encode(image, new() { Effort = effort, Target = quality is null ? Target.Lossless : Target.Quality(quality.Value) });
        double blank = Pictures.Psnr(image, Decode(file.AsMemory(0, FileParts.HeaderLength(file)), Partial));
        for (int length = 0; length < file.Length; length++)
        {
            Memory<byte> prefix = file.AsMemory(0, length);
            bool hasHeader = length >= FileParts.HeaderLength(file);
            Assert.Equal(hasHeader, Assert.Throws<TruncatedFileException>(() => Decode(prefix)).IsRecoverable);
            if (!hasHeader)
            {
                Assert.Throws<TruncatedFileException>(() => Decode(prefix, Partial));
                continue;
            }

            using DecodedImage decoded = Wavelet.Decode(prefix, Partial);
            Assert.False(Assert.Single(decoded.Losses).IsDamaged);
            Assert.True(Pictures.Psnr(image, decoded.View) > blank - 0.5, $"{length} bytes are worse than none.");
        }
    }

    [Theory]
    [InlineData(Effort.Fast)]
    [InlineData(Effort.Balanced)]
    public void The_picture_sharpens_as_bytes_arrive_the_same_on_any_thread_count(Effort effort)
    {
        // A cut chunk counts up to its last whole row of blocks, so the picture has many.
        PixelView image = Pictures.Photo(140, 1100);
        byte[] file = Wavelet.Encode(image, new() { Effort = effort });
        double before = 0;
        for (int part = 1; part <= 16; part++)
        {
            Memory<byte> prefix = file.AsMemory(0, file.Length * part / 16);
            PixelView decoded = Decode(prefix, Partial with { Threads = 1 });
            AssertSame(decoded, Decode(prefix, Partial with { Threads = 3 }), part);
            Assert.True(Pictures.Psnr(image, decoded) > before, $"Part {part} adds nothing.");
            before = Pictures.Psnr(image, decoded);
        }
    }

    [Theory]
    [InlineData(0, 6)]
    [InlineData(1, 5)]
    [InlineData(5, 1)]
    public void A_damaged_chunk_loses_its_area_and_keeps_the_rest(int layer, int level)
    {
        var parts = FileParts.Of(WideFile);
        byte[] file = [.. WideFile];
        file[parts.Position(parts.Coding.Tiles.Chunk(layer, 1))] ^= 1;
        var failure = Assert.Throws<DamagedFileException>(() => Decode(file));
        Assert.True(failure.IsRecoverable);
        Assert.Contains("1024,0", failure.Message);

        using DecodedImage decoded = Wavelet.Decode(file, Partial);
        Assert.Equal([new Loss(new Region(1024, 0, 376, 40), level, IsDamaged: true)], decoded.Losses);
        Region far = new(0, 0, 500, 40);
        AssertSame<int>(Decode(WideFile).Samples(far), decoded.View.Samples(far));
        AssertSame<int>(decoded.View.Samples(far), Decode(file, new() { Region = far }).Samples());
    }

    [Fact]
    public void Any_changed_byte_is_reported()
    {
        PixelView plain = Pictures.Photo(30, 20);
        byte[] file = Wavelet.Encode(new(plain.Pixels, 30, 20, plain.Layout) { Metadata = new() { Exif = "II*\0"u8.ToArray(), Gamma = 1 } }, Fast);
        for (int place = 0; place < file.Length; place++)
        {
            foreach (byte change in new byte[] { 1, 0x80, 0xFF })
            {
                byte[] changed = [.. file];
                changed[place] ^= change;
                Assert.ThrowsAny<WaveletException>(() => Decode(changed));
                if (place >= FileParts.HeaderLength(file))
                {
                    using DecodedImage decoded = Wavelet.Decode(changed, Partial);
                    Assert.True(Assert.Single(decoded.Losses).IsDamaged);
                }
            }
        }
    }

    [Fact]
    public void A_file_that_grows_while_it_is_read_counts_as_cut_where_it_first_ended()
    {
        int length = FileParts.Of(WideFile).Position(4) + 20;
        using DecodedImage expected = Wavelet.Decode(WideFile.AsMemory(0, length), Partial);
        using DecodedImage decoded = Wavelet.Decode(new TestStream(WideFile) { PauseAt = length }, Partial);
        AssertSame(expected.View, decoded.View);
        Assert.Equal(expected.Losses, decoded.Losses);
    }
}
