using WaveletCodec.Cli.Tests.Support;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests;

public sealed class BatchTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void A_folder_keeps_its_tree_both_ways()
    {
        Add("in/a.pgm", "in/deep/b.pgm", "in/scan.001", "in/.hidden.pgm");
        session.Write("in/notes.txt", "Not an image."u8);
        var result = session.Line("encode ~/in ~/coded --lossless --effort fast").Succeeds();
        Assert.Contains("3 done, 0 failed, 1 skipped", result.Output, StringComparison.Ordinal);
        session.Line("decode ~/coded ~/out --format pgm").Succeeds();
        Assert.Equal(["out/a.pgm", "out/deep/b.pgm", "out/scan.001.pgm"], session.Files.Where(name => name.StartsWith("out/", StringComparison.Ordinal)));
        Assert.Equal(session.Read("in/deep/b.pgm"), session.Read("out/deep/b.pgm"));
    }

    [Fact]
    public void A_bad_file_does_not_stop_the_rest()
    {
        Add("a.pgm", "c.pgm");
        session.Write("b.png", "Not an image."u8);
        var result = session.Line("encode ~/a.pgm ~/b.png ~/missing.png ~/c.pgm ~/out --json");
        Assert.Equal(1, result.ExitCode);
        Assert.Equal(2, result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Length);
        Assert.Equal(["a.pgm", "b.png", "c.pgm", "out/a.wvl", "out/c.wvl"], session.Files);
        Assert.Equal((2, 2), (result.Json.GetProperty("done").GetInt32(), result.Json.GetProperty("failed").GetInt32()));
        Assert.Equal([false, true, true, false], result.Json.GetProperty("files").EnumerateArray().Select(file => file.TryGetProperty("error", out _)));
    }

    [Fact]
    public void Two_inputs_never_share_an_output()
    {
        Add("x/a.pgm", "x/a.pnm", "y/A.pgm");
        session.Line("encode ~/x ~/y ~/x/a.pgm ~/out").Succeeds();
        string[] outputs = ["out/a.pgm.wvl", "out/a.pnm.wvl", "out/A.pgm-2.wvl"];
        Assert.Equal([20, 21, 22], outputs.Select(name => Wavelet.Identify(session.Read(name)).Image.Width));
        Assert.Equal(6, session.Files.Length);
    }

    [Fact]
    public void No_output_takes_the_place_of_an_input()
    {
        Add("a.pgm", "a.wvl");
        byte[] before = session.Read("a.wvl");
        session.Line("encode ~/a.pgm ~/a.wvl ~/").Succeeds();
        Assert.Equal(before, session.Read("a.wvl"));
        Assert.Equal(4, session.Files.Length);
    }

    [Fact]
    public void A_folder_alone_is_coded_in_place_and_nothing_is_replaced()
    {
        Add("in/a.pgm", "in/b.pgm");
        session.Write("in/b.wvl", "old"u8);
        session.Line("encode ~/in").Fails("~/in/b.wvl", "exists");
        Assert.Equal(["in/a.pgm", "in/a.wvl", "in/b.pgm", "in/b.wvl"], session.Files);
        Assert.Equal("old"u8, session.Read("in/b.wvl"));
    }

    [Fact]
    public void A_folder_with_nothing_to_do_is_an_error()
    {
        session.Write("in/notes.txt", "Not an image."u8);
        session.Line("encode ~/in ~/out").Fails("~/in", "no files");
    }

    // Each file has a width of its own, to know it by.
    private void Add(params string[] names)
    {
        foreach (var (index, name) in names.Index())
        {
            session.Write(name, Waves(PixelLayout.Gray8, 20 + index, 30).Netpbm());
        }
    }
}
