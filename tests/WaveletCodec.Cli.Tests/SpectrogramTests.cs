using System.Text;

namespace WaveletCodec.Cli.Tests;

public sealed class SpectrogramTests : IDisposable
{
    private readonly Session session = new();

    public SpectrogramTests()
    {
        var rows = Enumerable.Range(0, 300).Select(index => FormattableString.Invariant($"{index * 4},{Math.Sin(index * index / 300.0):0.000},{index % 3}"));
        session.Write("in.csv", Encoding.UTF8.GetBytes(string.Join("\r\n", rows.Prepend("time (ms),chirp,saw"))));
    }

    public void Dispose() => session.Dispose();

    [Fact]
    public void A_table_becomes_a_PNG_and_the_summary_says_what_was_read()
    {
        Assert.Contains("300 samples in column chirp, at 250 Hz", session.Line("spectrogram ~/in.csv ~/a.png").Succeeds().Output);
        Assert.Equal("PNG"u8, session.Read("a.png").AsSpan(1, 3));
    }

    [Theory]
    [InlineData("--column saw")]
    [InlineData("--rate 10")]
    [InlineData("--filter haar")]
    [InlineData("--levels 2")]
    [InlineData("--bins 4")]
    [InlineData("--range 30")]
    public void Each_option_changes_the_picture(string option) =>
        Assert.NotEqual(session.Line("spectrogram ~/in.csv -").Succeeds().Data, session.Line($"spectrogram ~/in.csv - {option}").Succeeds().Data);

    [Fact]
    public void Mistakes_are_named_and_leave_no_file()
    {
        session.Line("spectrogram ~/in.csv ~/a.png --column pitch").Fails("in.csv", "'pitch'", "'saw'");
        session.Line("spectrogram ~/in.csv ~/a.png --channel 2").Fails("only 1 channel.");
        session.Line("spectrogram ~/in.csv ~/a.png --levels 9").Fails("300 samples", "8192");
        session.Line("spectrogram ~/in.csv ~/a.png --bins 12").IsMisuse("power of two");
        session.Line("spectrogram ~/in.csv ~/a.jpg").IsMisuse(".png");
        Assert.Equal(["in.csv"], session.Files);
    }
}
