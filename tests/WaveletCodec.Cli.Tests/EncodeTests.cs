using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using WaveletCodec.Cli.Tests.Support;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests;

public sealed class EncodeTests : IDisposable
{
    private static readonly PixelView Photo = Waves(PixelLayout.Rgb8, 160, 100);
    private readonly Session session = new();

    public EncodeTests() => session.Write("in.ppm", Photo.Netpbm());

    public void Dispose() => session.Dispose();

    [Fact]
    public void The_summary_gives_size_ratio_and_time()
    {
        var result = session.Line("encode ~/in.ppm ~/x.wvl").Succeeds();
        Assert.Matches(@"\A~/x.wvl: 160x100 8-bit RGB, [\d,]+ bytes, coded at \d\.\d{3} bpp, ratio \d+\.\d+:1, \d+\.\d{3} s\n\z", result.Output);
        Assert.Empty(result.Error);
        Assert.Empty(session.Line("encode ~/in.ppm ~/x.wvl --quiet").Succeeds().Output);
    }

    [Fact]
    public void Json_gives_the_same_figures()
    {
        var json = session.Line("encode ~/in.ppm ~/x.wvl --json --quiet").Succeeds().Json;
        int bytes = session.Read("x.wvl").Length;
        Assert.Equal(bytes, json.GetProperty("bytes").GetInt32());
        Assert.Equal(bytes * 8 / 16000.0, json.GetProperty("bpp").GetDouble(), 9);
        Assert.Equal(48000.0 / bytes, json.GetProperty("ratio").GetDouble(), 9);
    }

    [Fact]
    public void Every_option_reaches_the_codec()
    {
        (string Flags, EncodeOptions Options)[] cases =
        [
            ("", new() { Tune = Tune.Visual }),
            ("--quality 75", new()),
            ("--tune psnr", new()),
            ("--score 72.5 --effort fast", new() { Target = Target.Score(72.5), Effort = Effort.Fast }),
            ("--quality 62.5 --tune visual --threads 1", new() { Target = Target.Quality(62.5), Tune = Tune.Visual }),
            ("--bpp 0.5 --effort fast --levels 2", new() { Target = Target.BitsPerPixel(0.5), Effort = Effort.Fast, Levels = 2 }),
            ("--bytes 900 --effort BEST", new() { Target = Target.Bytes(900), Effort = Effort.Best }),
            ("--psnr 44 --filter 9/7", new() { Target = Target.Psnr(44), Filter = FilterBank.Named("9/7") }),
            ("--lossless", new() { Target = Target.Lossless }),
            ("--transform pyramid", new() { Transform = Transform.Pyramid, Tune = Tune.Visual }),
        ];
        Assert.All(cases, given => Assert.Equal(Wavelet.Encode(Photo, given.Options), session.Line($"encode ~/in.ppm - {given.Flags}").Succeeds().Data));
    }

    [Fact]
    public void A_designed_filter_travels_in_the_file()
    {
        session.Line("filters design --zeros 3 --out ~/bank.json").Succeeds();
        session.Line("encode ~/in.ppm ~/x.wvl --filter ~/bank.json --quality 90").Succeeds();
        File.Delete(session["bank.json"]);
        Assert.True(Psnr(Photo, Read(session.Line("decode ~/x.wvl -").Succeeds().Data)) > 38);
    }

    [Theory]
    [InlineData("--quality 70")]
    [InlineData("--bpp 0.6")]
    [InlineData("--psnr 43")]
    [InlineData("--lossless")]
    public void A_pipe_gives_the_same_file_and_keeps_text_off_standard_output(string target)
    {
        session.Line($"encode ~/in.ppm ~/x.wvl --effort fast {target}").Succeeds();
        foreach (byte[] file in (byte[][])[Photo.Netpbm(), Photo.As<Rgb24>().Saved(new PngEncoder { ChunkFilter = PngChunkFilter.ExcludeAll })])
        {
            session.Input = new Pipe(file);
            var result = session.Line($"encode - - --effort fast {target}").Succeeds();
            Assert.Equal(session.Read("x.wvl"), result.Data);
            Assert.Empty(result.Output);
        }
    }

    [Fact]
    public void Without_out_the_name_comes_from_in_and_nothing_is_replaced()
    {
        string name = session.Write("@фото 日本 🌊.PPM", Photo.Netpbm());
        session.Run("encode", name).Succeeds();
        byte[] first = session.Read("@фото 日本 🌊.wvl");
        session.Run("encode", name, "--quality", "10").Fails("🌊.wvl", "exists");
        Assert.Equal(first, session.Read("@фото 日本 🌊.wvl"));
        session.Run("decode", session["@фото 日本 🌊.wvl"]).Succeeds();
        Assert.Equal(160, Read(session.Read("@фото 日本 🌊.png")).Width);
    }

    [Fact]
    public void A_file_that_grows_gets_a_warning()
    {
        session.Write("dot.pgm", Waves(PixelLayout.Gray8, 1, 1).Netpbm());
        session.Line("encode ~/dot.pgm --lossless").Warns("~/dot.wvl", "larger than its source");
    }

    [Fact]
    public void Limits_and_impossible_targets_are_refused()
    {
        session.Line("encode ~/in.ppm --max-pixels 15999").Fails("~/in.ppm", "16000", "--max-pixels");
        session.Line("encode ~/in.ppm --bytes 3").Fails("~/in.ppm", "too small");
        Assert.Equal(["in.ppm"], session.Files);
    }

    [Fact]
    public void Info_describes_the_file()
    {
        session.Write("in.pgm", Waves(PixelLayout.Gray16 with { MaxValue = 1000 }, 90, 50).Netpbm());
        session.Line("encode ~/in.pgm ~/x.wvl --filter 9/7 --levels 3").Succeeds();
        var json = session.Line("info ~/x.wvl --json").Succeeds().Json;
        string[] names = ["width", "height", "channels", "maxValue", "filter", "levels", "bytes"];
        Assert.Equal(["90", "50", "1", "1000", "9/7", "3", $"{session.Read("x.wvl").Length}"], names.Select(name => json.GetProperty(name).ToString()));
        Assert.InRange(json.GetProperty("bytesPerLevel").EnumerateArray().Sum(bytes => bytes.GetInt32()), 1, session.Read("x.wvl").Length);
        Assert.Contains("90x50, 10-bit grey", session.Line("info ~/x.wvl").Succeeds().Output, StringComparison.Ordinal);
    }
}
