using System.CommandLine;
using WaveletCodec.Cli.Commands;
using WaveletCodec.Cli.Shell;

namespace WaveletCodec.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("frobnicate", "frobnicate")]
    [InlineData("encode", "Required")]
    [InlineData("encode a.png b.wvl --qualty 80", "no option --qualty")]
    [InlineData("encode a.png b.wvl --quality 101", "from 0 to 100")]
    [InlineData("encode a.png b.wvl --quality NaN", "NaN")]
    [InlineData("encode a.png b.wvl --quality", "--quality")]
    [InlineData("encode a.png b.wvl --bpp 0,5", "point")]
    [InlineData("encode a.png b.wvl --bpp 0", "--bpp")]
    [InlineData("encode a.png b.wvl --bpp 1 --bpp 2", "--bpp")]
    [InlineData("encode a.png b.wvl --bpp 1 --psnr 40", "--bpp and --psnr")]
    [InlineData("encode a.png b.wvl --quality 50 --lossless", "--quality and --lossless")]
    [InlineData("encode a.png b.wvl --effort 1", "fast|balanced|best")]
    [InlineData("encode a.png b.wvl --levels 2.5", "whole number")]
    [InlineData("encode a.png b.wvl --filter 7/11", "9/7")]
    [InlineData("encode a.png b.wvl --lossless --filter 9/7", "5/3")]
    [InlineData("encode a.png b.wvl --lossless --transform pyramid", "lossy only")]
    [InlineData("encode a.png b.png", "folder")]
    [InlineData("encode a.png b.png c.png", "folder")]
    [InlineData("encode - out/", "Standard input")]
    [InlineData("decode a.wvl b.wvl", "folder")]
    [InlineData("decode a.wvl b.gif", "png, tiff, jpeg")]
    [InlineData("decode a.wvl b.png --format gif", "png, tiff, jpeg")]
    [InlineData("decode a.wvl b.png --quality 80", "JPEG and WebP")]
    [InlineData("decode a.wvl b.png --region 1,2,3", "four whole numbers")]
    [InlineData("decode a.wvl b.png --region 0,0,0,5", "four whole numbers")]
    [InlineData("decode a.wvl b.png --reduce -1", "--reduce")]
    [InlineData("info a.wvl b.wvl", "b.wvl")]
    public void Misuse_gets_one_line_and_exit_code_2(string line, string cause) => session.Line(line).IsMisuse(cause, "--help");

    [Fact]
    public void An_empty_name_is_misuse()
    {
        session.Run("encode", "", "b.wvl").IsMisuse("empty");
        session.Run("info", "").IsMisuse("empty");
    }

    [Fact]
    public void No_arguments_show_the_help_as_an_error()
    {
        var result = session.Run();
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains("wavelet encode", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_version_is_printed() => Assert.Matches(@"\A\d+\.\d+\.\d+", session.Line("--version").Succeeds().Output);

    [Fact]
    public void Every_command_has_examples_that_parse()
    {
        var root = new RootCommand { new Option<bool>("--quiet") { Recursive = true } };
        Array.ForEach(CommandList.Create(), root.Subcommands.Add);
        foreach (var (path, command) in Leaves("", root))
        {
            string help = session.Line($"{path} --help").Succeeds().Output;
            Assert.NotEmpty(command.Examples);
            foreach (string example in command.Examples)
            {
                Assert.Contains(example, help, StringComparison.Ordinal);
                var parsed = root.Parse(example.Split("wavelet ", 2)[1].Split('>', '|')[0]);
                Assert.Empty(parsed.Errors);
                Assert.Same(command, parsed.CommandResult.Command);
            }
        }
    }

    private static IEnumerable<(string Path, ToolCommand Command)> Leaves(string path, Command command) =>
        command is ToolCommand leaf ? [(path, leaf)] : command.Subcommands.SelectMany(child => Leaves($"{path} {child.Name}", child));
}
