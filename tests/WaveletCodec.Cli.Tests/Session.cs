using System.Globalization;
using System.Text.Json;
using WaveletCodec.Cli.Shell;

namespace WaveletCodec.Cli.Tests;

/// <summary>A folder of its own, in which the command runs without a new process.</summary>
internal sealed class Session : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("wavelet-test-");

    /// <summary>The next run's standard input.</summary>
    public Stream Input { get; set; } = Stream.Null;

    /// <summary>Takes the next run's standard output in place of <see cref="Result.Data"/>.</summary>
    public Stream? Output { get; set; }

    public bool IsScreen { get; set; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>Every file in the folder, hidden ones too, by relative path and in order.</summary>
    public string[] Files =>
    [
        .. folder.EnumerateFiles("*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(folder.FullName, file.FullName).Replace('\\', '/'))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The full path of a name in the folder.</summary>
    public string this[string name] => Path.Join(folder.FullName, name);

    public string Write(string name, ReadOnlySpan<byte> content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], content);
        return this[name];
    }

    public byte[] Read(string name) => File.ReadAllBytes(this[name]);

    /// <summary>Splits a line at spaces. A word such as <c>~/a.png</c> is a file in the folder, and reads so in the output too.</summary>
    public Result Line(string line) =>
        Run([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.StartsWith("~/", StringComparison.Ordinal) ? this[word[2..]] : word)]);

    public Result Run(params string[] arguments)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        using var error = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        using var data = new MemoryStream();
        var terminal = new Terminal(output, error, () => Input, () => Output ?? data) { OutputIsScreen = IsScreen, ShowsProgress = IsScreen };
        int exitCode = Tool.Run(arguments, terminal, Cancellation);
        return new(exitCode, Shorten(output), Shorten(error), data.ToArray());
    }

    public void Dispose() => folder.Delete(recursive: true);

    private string Shorten(StringWriter text) => text.ToString().Replace(folder.FullName + Path.DirectorySeparatorChar, "~/", StringComparison.Ordinal);
}

/// <summary>What a run left on its standard streams: text, and any file that was written to standard output.</summary>
internal sealed record Result(int ExitCode, string Output, string Error, byte[] Data)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public Result Succeeds()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Success with a warning that has all these words.</summary>
    public Result Warns(params string[] words)
    {
        Succeeds();
        Assert.Contains(Error.Split('\n'), line => line.Contains(": warning: ", StringComparison.Ordinal) && words.All(line.Contains));
        return this;
    }

    /// <summary>Exit code 1, and one line that has all these words.</summary>
    public void Fails(params string[] words) => Refuses(1, words);

    /// <summary>Exit code 2, and one line that has all these words.</summary>
    public void IsMisuse(params string[] words) => Refuses(2, words);

    private void Refuses(int exitCode, string[] words)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}: {Error}");
        Assert.Matches(@"\Awavelet: [^\n]+\n\z", Error);
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
    }
}
