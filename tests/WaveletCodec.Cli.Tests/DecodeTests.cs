using WaveletCodec.Cli.Tests.Support;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests;

public sealed class DecodeTests : IDisposable
{
    private static readonly Lazy<byte[]> Coded =
        new(() => Wavelet.Encode(Waves(PixelLayout.Rgb8, 301, 203), new() { Target = Target.Quality(95), Effort = Effort.Fast }));
    private readonly Session session = new();

    public DecodeTests() => session.Write("x.wvl", Coded.Value);

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("", 0, false, 301, 203)]
    [InlineData("--reduce 2", 2, false, 76, 51)]
    [InlineData("--reduce 30", 30, false, 1, 1)]
    [InlineData("--region 40,16,100,60", 0, true, 100, 60)]
    [InlineData("--region 40,16,100,60 --reduce 1 --threads 1", 1, true, 50, 30)]
    public void Parts_equal_the_library_s(string flags, int reduce, bool hasRegion, int width, int height)
    {
        using var expected = Wavelet.Decode(Coded.Value, new() { Reduce = reduce, Region = hasRegion ? new(40, 16, 100, 60) : null });
        Assert.Equal((width, height), (expected.View.Width, expected.View.Height));
        AssertSame(expected.View, Read(session.Line($"decode ~/x.wvl - {flags}").Succeeds().Data));
        session.Input = new Pipe(Coded.Value);
        AssertSame(expected.View, Read(session.Line($"decode - - --format ppm {flags}").Succeeds().Data));
    }

    [Fact]
    public void A_region_outside_the_image_is_refused() => session.Line("decode ~/x.wvl ~/out.png --region 300,0,2,1").Fails("~/x.wvl", "301x203");

    [Fact]
    public void The_pixel_limit_can_be_set()
    {
        session.Line("decode ~/x.wvl ~/out.png --max-pixels 61102").Fails("~/x.wvl", "--max-pixels");
        session.Line("decode ~/x.wvl ~/out.png --max-pixels 61103").Succeeds();
    }

    [Fact]
    public void The_memory_limit_can_be_set()
    {
        session.Line("decode ~/x.wvl ~/out.ppm --max-memory 20k").Fails("~/x.wvl", "20480", "--max-memory");
        session.Line("decode ~/x.wvl ~/out.ppm --max-memory 0.5G").Succeeds();
        session.Line("encode ~/out.ppm ~/y.wvl --max-memory 20000").Fails("~/out.ppm", "--max-memory");
    }

    [Fact]
    public void A_cut_file_needs_partial()
    {
        session.Write("cut.wvl", Coded.Value.AsSpan(0, Coded.Value.Length * 3 / 4));
        session.Line("decode ~/cut.wvl ~/out.ppm").Fails("~/cut.wvl", "cut", "--partial");
        Assert.Equal(["cut.wvl", "x.wvl"], session.Files);
        session.Line("decode ~/cut.wvl ~/out.ppm --partial").Warns("~/cut.wvl", "cut", "region");
        Assert.InRange(Psnr(Read(Coded.Value), Read(session.Read("out.ppm"))), 30, 70);
    }

    [Fact]
    public void A_damaged_file_needs_partial_and_the_lost_area_is_named()
    {
        // Lossless, so that the finest level is sure to have bytes, and they come last.
        byte[] file = Wavelet.Encode(Waves(PixelLayout.Rgb8, 301, 203), new() { Target = Target.Lossless, Effort = Effort.Fast });
        file[^20] ^= 1;
        session.Write("bad.wvl", file);
        session.Line("decode ~/bad.wvl ~/out.ppm").Fails("~/bad.wvl", "damaged", "--partial");
        Assert.Matches(@"damaged.*level 1 .* region \d+,\d+,\d+,\d+", session.Line("decode ~/bad.wvl ~/out.ppm --partial").Succeeds().Error);
    }

    [Fact]
    public void Partial_is_not_offered_where_it_cannot_help()
    {
        session.Write("stub.wvl", Coded.Value.AsSpan(0, 6));
        var result = session.Line("decode ~/stub.wvl ~/out.png");
        result.Fails("~/stub.wvl", "cut");
        Assert.DoesNotContain("--partial", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("decode ~/other ~/out.png")]
    [InlineData("info ~/other")]
    public void A_missing_empty_or_foreign_file_is_named(string line)
    {
        session.Line(line).Fails("~/other", "no such file");
        session.Write("other", []);
        session.Line(line).Fails("~/other", "empty");
        session.Write("other", Waves(PixelLayout.Gray8).Netpbm());
        session.Line(line).Fails("~/other", "not a .wvl file");
    }
}
