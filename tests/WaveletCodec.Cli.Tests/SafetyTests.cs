using WaveletCodec.Cli.Tests.Support;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests;

/// <summary>No failure may cost a file. Signals and a really full disk need a process, and are in .ci/check-process.</summary>
public sealed class SafetyTests : IDisposable
{
    private static readonly byte[] Photo = Waves(PixelLayout.Rgb8, 64, 200).Netpbm();
    private readonly Session session = new();

    public SafetyTests()
    {
        session.Write("in.ppm", Photo);
        session.Write("old.wvl", "old"u8);
    }

    public void Dispose() => session.Dispose();

    [Fact]
    public void Input_that_ends_halfway_leaves_the_old_file()
    {
        session.Input = new Pipe(Photo[..^500]);
        session.Line("encode - ~/old.wvl").Fails("standard input", "cut");
        AssertUntouched();
    }

    [Fact]
    public void An_interruption_leaves_the_old_file()
    {
        session.Cancellation = new(canceled: true);
        Assert.Equal(130, session.Line("encode ~/in.ppm ~/old.wvl").ExitCode);
        Assert.Equal(130, session.Line("encode ~/in.ppm ~/").ExitCode);
        AssertUntouched();
    }

    [Fact]
    public void A_failed_write_is_put_down_to_the_output()
    {
        session.Output = new FailingStream(() => throw new IOException("The pipe is closed."));
        session.Line("encode ~/in.ppm -").Fails("standard output", "closed");
    }

    [Fact]
    public void One_file_cannot_be_both_input_and_output()
    {
        session.Line("encode ~/in.ppm ~/in.ppm").Fails("same file");
        session.Line("decode ~/old.wvl ~/./old.wvl").Fails("same file");
        AssertUntouched();
    }

    [Fact]
    public void Links_are_seen_through_and_a_private_file_stays_private()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Links and modes are Unix's.");
            return;
        }

        File.CreateSymbolicLink(session["source.wvl"], "in.ppm");
        session.Line("encode ~/in.ppm ~/source.wvl").Fails("same file");

        File.CreateSymbolicLink(session["link.wvl"], "old.wvl");
        File.SetUnixFileMode(session["old.wvl"], UnixFileMode.UserRead | UnixFileMode.UserWrite);
        session.Line("encode ~/in.ppm ~/link.wvl").Succeeds();
        Assert.True(Wavelet.HasSignature(session.Read("old.wvl")));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(session["old.wvl"]));
    }

    [Fact]
    public void A_missing_folder_is_named() => session.Line("encode ~/in.ppm ~/nowhere/x.wvl").Fails("~/nowhere/x.wvl", "folder does not exist");

    [Fact]
    public void Data_is_not_written_to_a_screen()
    {
        session.IsScreen = true;
        session.Line("encode ~/in.ppm -").IsMisuse("terminal");
    }

    [Fact]
    public void A_name_cannot_break_the_line_or_steer_the_terminal() => session.Run("info", "a\nb\e[2J").Fails("a b [2J");

    private void AssertUntouched()
    {
        Assert.Equal(["in.ppm", "old.wvl"], session.Files);
        Assert.Equal("old"u8, session.Read("old.wvl"));
        Assert.Equal(Photo, session.Read("in.ppm"));
    }
}
