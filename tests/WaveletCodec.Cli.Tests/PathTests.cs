using System.Runtime.Versioning;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests;

/// <summary>A name means what it means to the system's own tools.</summary>
[SupportedOSPlatform("linux")]
public sealed class PathTests : IDisposable
{
    private static readonly byte[] Photo = Waves(PixelLayout.Rgb8).Netpbm();
    private readonly Session session = new();

    public PathTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "These are Linux's rules.");
        session.Write("in.ppm", Photo);
        session.Write("old.wvl", "old"u8);
    }

    public void Dispose() => session.Dispose();

    [Fact]
    public void Two_dots_after_a_linked_folder_lead_to_its_real_parent()
    {
        session.Write("real/sub/keep", []);
        Directory.CreateSymbolicLink(session["link"], "real/sub");
        session.Line("encode ~/in.ppm ~/link/../old.wvl").Succeeds();
        Assert.Equal("old"u8, session.Read("old.wvl"));
        Assert.True(Wavelet.HasSignature(session.Read("real/old.wvl")));
    }

    [Fact]
    public void A_replaced_file_keeps_a_mode_that_the_umask_would_narrow_and_a_read_only_one_stays()
    {
        const UnixFileMode ForAll = (UnixFileMode)0b110_110_110;
        File.SetUnixFileMode(session["old.wvl"], UnixFileMode.UserRead);
        session.Line("encode ~/in.ppm ~/old.wvl").Fails("~/old.wvl", "read-only");
        Assert.Equal("old"u8, session.Read("old.wvl"));

        File.SetUnixFileMode(session["old.wvl"], ForAll);
        session.Line("encode ~/in.ppm ~/old.wvl").Succeeds();
        Assert.Equal(ForAll, File.GetUnixFileMode(session["old.wvl"]));
    }

    [Fact]
    public void A_descriptor_is_written_in_place()
    {
        using (var log = new FileStream(session["log"], FileMode.CreateNew))
        {
            session.Line($"encode ~/in.ppm /dev/fd/{log.SafeFileHandle.DangerousGetHandle()} --lossless").Succeeds();
            session.Line($"decode ~/log /dev/fd/{log.SafeFileHandle.DangerousGetHandle()} --format ppm").Fails("same file");
            Assert.True(RandomAccess.GetLength(log.SafeFileHandle) > 100);
        }

        Assert.Equal(Photo, Read(session.Read("log")).Netpbm());
    }

    [Fact]
    public void An_input_that_another_program_has_locked_is_read()
    {
        using var locked = new FileStream(session["in.ppm"], FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        session.Line("encode ~/in.ppm ~/x.wvl").Succeeds();
    }

    [Fact]
    public void A_flag_does_not_take_the_next_word_as_its_value() => session.Line("info --quiet true").Fails("true", "no such file");
}
