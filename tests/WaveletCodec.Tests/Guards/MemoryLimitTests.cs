using WaveletCodec.Pipeline.Decoding;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Guards;

public sealed class MemoryLimitTests
{
    private static readonly DecodeOptions Tile = new() { Region = new(9000, 9000, 256, 256), Limits = new() { MaxMemory = 64 << 20 } };

    [Theory]
    [InlineData("9/7")]
    [InlineData("db4")]
    [InlineData(null)]
    public void A_few_bytes_that_ask_for_gigabytes_are_refused_on_opening(string? bank)
    {
        byte[] file = FlatFile.Of(32768, bank, levels: 15, tileShift: 15);

        Assert.InRange(file.Length, 1, 40);
        Assert.Equal(nameof(Limits.MaxMemory), Assert.Throws<LimitExceededException>(() => new WaveletReader(new MemoryStream(file), Tile)).Limit);
    }

    [Fact]
    public void An_ordinary_gigapixel_file_serves_regions_under_the_same_limit_but_not_its_whole()
    {
        byte[] file = FlatFile.Of(32768, "9/7", levels: 5, tileShift: 9, Modeling.Model.Quads);

        Assert.All(Decode(file, Tile).Samples(), sample => Assert.Equal(128, sample));
        Assert.Throws<LimitExceededException>(() => Decode(file, Tile with { Region = null }));
    }

    [Theory]
    [InlineData(Effort.Fast, false, null)]
    [InlineData(Effort.Fast, true, null)]
    [InlineData(Effort.Balanced, false, "db4")]
    public void The_limit_is_met_exactly_and_the_header_never_overstates_the_need(Effort effort, bool isLossless, string? bank)
    {
        PixelView image = Pictures.Photo(700, 300);
        byte[] file = Wavelet.Encode(image, new() { Effort = effort, Filter = Bank(bank), Target = isLossless ? Target.Lossless : Target.Quality(60) });
        long Peak(long limit)
        {
            using var reader = new WaveletReader(new MemoryStream(file), new() { Threads = 1, Limits = new() { MaxMemory = limit } });
            reader.ReadRows(Pictures.Blank(700, 300, image.Layout));
            return reader.Budget.Peak;
        }

        long peak = Peak(long.MaxValue);
        Assert.Equal(peak, Peak(peak));
        Assert.Throws<LimitExceededException>(() => Peak(peak - 1));
        Assert.InRange(MemoryNeed.Of(new(FileParts.Of(file).Header), new(1)), peak / 16, peak);

        // More threads would need more, so fewer are used.
        Wavelet.DecodeInto(file, Pictures.Blank(700, 300, image.Layout), new() { Threads = 8, Limits = new() { MaxMemory = peak } });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Encoders_keep_to_it_too(bool isLossless)
    {
        PixelView image = Pictures.Photo(700, 300);
        var options = Fast with { Target = isLossless ? Target.Lossless : Target.BitsPerPixel(1), Limits = new() { MaxMemory = 100_000 } };

        Assert.Equal(nameof(Limits.MaxMemory), Assert.Throws<LimitExceededException>(() => Wavelet.Encode(image, options)).Limit);
        Assert.Throws<LimitExceededException>(() =>
        {
            using var writer = new WaveletWriter(Stream.Null, image.Info(), options);
            writer.WriteRows(image);
            writer.Complete();
        });
    }
}
