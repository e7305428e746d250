using System.Globalization;
using System.Text;
using System.Text.Json;

namespace WaveletCodec.Cli.Tests;

public sealed class RdTests : IDisposable
{
    private readonly Session session = new();

    public RdTests()
    {
        WriteImage("in/a.ppm", seed: 1);
        WriteImage("in/more/b.ppm", seed: 2);
        session.Write("in/notes.txt", "Not an image."u8);
    }

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("~/in", "--out")]
    [InlineData("--out ~/out", "at least one image")]
    [InlineData("- --out ~/out", "files or folders")]
    [InlineData("~/in --out ~/out --codecs fast,png", "no codec 'png'")]
    [InlineData("~/in --out ~/out --codecs fast,,best", "commas")]
    [InlineData("~/in --out ~/out --codecs fast,FAST", "fast twice")]
    [InlineData("~/in --out ~/out --codecs filter:7/11", "9/7")]
    [InlineData("~/in --out ~/out --bpp 0,5", "from 0.000001")]
    [InlineData("~/in --out ~/out --levels 1.5", "whole numbers")]
    [InlineData("~/in --out ~/out --tune ssim", "psnr, visual")]
    [InlineData("~/in --out ~/out --lossless --bpp 1", "takes no --bpp")]
    [InlineData("~/in --out ~/out --shard 0/2", "from 1 to N")]
    [InlineData("~/in --out ~/out --shard 1/2 --json", "no summary")]
    [InlineData("--out ~/out --merge --bpp 1", "measures nothing")]
    public void Misuse_is_named_and_writes_nothing(string arguments, string cause)
    {
        session.Line($"rd {arguments}").IsMisuse(cause);

        Assert.False(Directory.Exists(session["out"]));
    }

    [Fact]
    public void Wrong_paths_are_named()
    {
        session.Write("none/notes.txt", "Not an image."u8);
        session.Write("codecs.json", "{"u8);

        session.Line("rd ~/none --out ~/out").Fails("none", "holds no files");
        session.Line("rd ~/in --out ~/in/notes.txt").Fails("notes.txt", "not a folder");
        session.Line("rd ~/missing.png --out ~/out").Fails("missing.png", "no such file");
        session.Line("rd --merge --out ~/none").Fails("no finished shard");
        session.Run("rd", session["in"], "--out", session["out"], "--codecs", session["codecs.json"]).Fails("codecs.json", "not valid JSON");
    }

    [Theory]
    [InlineData("openjpeg")]
    [InlineData("openjph")]
    [InlineData("jpeg")]
    [InlineData("webp")]
    [InlineData("avif")]
    [InlineData("avif-ssim")]
    [InlineData("jxl")]
    public void An_installed_peer_gives_a_rising_curve_and_its_version(string peer)
    {
        var result = session.Line($"rd ~/in/a.ppm --out ~/out --codecs {peer} --bpp 1,2.5 --json");
        Assert.SkipWhen(result.Error.Contains("is not installed", StringComparison.Ordinal), result.Error);

        Assert.Matches(@"\A(?!unknown).*\d\.\d", result.Succeeds().Json.GetProperty("codecs")[0].GetProperty("version").GetString());
        Assert.Equal([1, 2.5], Column("bpp"), (wanted, found) => Math.Abs((found / wanted) - 1) < 0.15);
        Assert.InRange(Column("psnr")[0], 25, Column("psnr")[1] - 1);
    }

    [Fact]
    public void By_default_our_efforts_the_papers_bank_and_the_pyramid_are_compared()
    {
        var result = session.Line("rd ~/in --out ~/out").Succeeds();

        var bdRate = Summary().GetProperty("bdRate");
        double[] redundancy = [.. Summary().GetProperty("codecs").EnumerateArray().Select(codec => codec.GetProperty("redundancy").GetDouble())];
        Assert.Equal(["fast", "balanced", "best", "filter:18/18", "pyramid"], bdRate.EnumerateObject().Select(codec => codec.Name));
        Assert.Equal([1, 1, 1, 1, 4.0 / 3], redundancy, (wanted, found) => Math.Abs(found - wanted) < 0.01);
        Assert.True(bdRate.GetProperty("pyramid").GetDouble() > 0);
        Assert.Equal([0.125, 0.25, 0.5, 1, 2], Column("setting").Distinct());
        Assert.Contains("| filter:18/18 |", result.Output, StringComparison.Ordinal);
        Assert.Contains("50 points, against fast", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_point_is_what_the_recorded_commands_give()
    {
        session.Line("rd ~/in/a.ppm --out ~/out --codecs filter:9/7 --levels 3 --bpp 0.5").Succeeds();
        string recorded = string.Join(' ', Summary().GetProperty("codecs")[0].GetProperty("encode").EnumerateArray());
        Assert.Equal("wavelet encode {input} {coded} --bpp {setting} --effort fast --filter 9/7 --levels 3", recorded);

        session.Line("encode ~/in/a.ppm ~/a.wvl --bpp 0.5 --effort fast --filter 9/7 --levels 3").Succeeds();
        var quality = session.Line("compare ~/in/a.ppm ~/a.wvl --json").Succeeds().Json;

        Assert.Equal(session.Read("a.wvl").Length, Column("bytes").Single());
        Assert.Equal(quality.GetProperty("psnr").GetDouble(), Column("psnr").Single(), 1e-9);
    }

    [Fact]
    public void Each_tune_wins_by_its_own_metric()
    {
        var summary = session.Line("rd ~/in/a.ppm --out ~/out --codecs fast --tune psnr,visual --bpp 0.5,1,2 --json").Succeeds().Json;

        Assert.True(summary.GetProperty("bdRate").GetProperty("fast (visual)").GetDouble() > 0);
        Assert.True(summary.GetProperty("bdRateSsimulacra2").GetProperty("fast (visual)").GetDouble() < 0);
    }

    [Fact]
    public void Lossless_sizes_are_those_that_encode_gives()
    {
        session.Line("rd ~/in/a.ppm --out ~/out --codecs fast --lossless").Succeeds();
        session.Line("encode ~/in/a.ppm ~/a.wvl --lossless --effort fast").Succeeds();

        Assert.Equal(session.Read("a.wvl").Length, Column("bytes").Single());
    }

    [Fact]
    public void An_edited_bank_is_measured_again()
    {
        int Reused(int zeros)
        {
            session.Line($"filters design --zeros {zeros} --out ~/bank.json").Succeeds();
            var result = session.Run("rd", session["in/a.ppm"], "--out", session["out"], "--bpp", "1", "--json", "--codecs", $"filter:{session["bank.json"]}");
            return result.Succeeds().Json.GetProperty("reusedPoints").GetInt32();
        }

        Assert.Equal([0, 1, 0], [Reused(11), Reused(11), Reused(13)]);
    }

    [Fact]
    public void An_unreadable_image_shows_in_the_exit_code_and_the_rest_are_measured()
    {
        session.Write("in/cut.ppm", "P6 9 9 255\n"u8);

        session.Line("rd ~/in --out ~/out --codecs fast --bpp 0.5,1").Fails("cut.ppm");

        Assert.Equal(["a.ppm", "more/b.ppm"], Summary().GetProperty("images").EnumerateArray().Select(image => image.GetProperty("name").GetString()));
    }

    [Fact]
    public void Shards_merge_into_the_points_of_one_run()
    {
        const string Sweep = "rd ~/in --codecs fast,filter:5/3 --bpp 0.5,1";
        session.Line($"{Sweep} --out ~/out --shard 1/2").Succeeds();
        session.Line("rd --merge --out ~/out").Fails("not finished: 2");
        session.Line($"{Sweep} --out ~/elsewhere --shard 2/2").Succeeds();

        var merged = session.Line("rd --merge --out ~/out ~/elsewhere --json").Succeeds().Json;

        Assert.Equal(session.Line($"{Sweep} --out ~/whole --json").Json.GetProperty("images").GetRawText(), merged.GetProperty("images").GetRawText());
    }

    private JsonElement Summary() => JsonElement.Parse(session.Read("out/summary.json"));

    private double[] Column(string name)
    {
        string[][] rows = [.. File.ReadLines(session["out/results.csv"]).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
    }

    /// <summary>Soft waves with grain, which no rate here codes exactly.</summary>
    private void WriteImage(string name, int seed)
    {
        const int Side = 128;
        var random = new Random(seed);
        var samples =
            from y in Enumerable.Range(0, Side)
            from x in Enumerable.Range(0, Side)
            let grey = 128 + (60 * Math.Sin((x * x / 300.0) + (y / 9.0))) + random.Next(-12, 13)
            from tint in new[] { x / 4, 0, -y / 4 }
            select (byte)(grey + tint);
        session.Write(name, [.. Encoding.ASCII.GetBytes($"P6 {Side} {Side} 255\n"), .. samples]);
    }
}
