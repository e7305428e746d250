namespace WaveletCodec.Cli.Shell;

/// <summary>The standard streams, which tests replace with their own.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, Func<Stream> openInput, Func<Stream> openOutput)
{
    private readonly Lock gate = new();
    private string status = "";

    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>Whether a person is watching standard error.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>Whether standard output is a screen, which image data would garble.</summary>
    public bool OutputIsScreen { get; init; }

    public static Terminal OfProcess() => new(Console.Out, Console.Error, OpenProcessInput, OpenProcessOutput)
    {
        ShowsProgress = !Console.IsErrorRedirected,
        OutputIsScreen = !Console.IsOutputRedirected,
    };

    /// <summary>Keeps a file's name or content from breaking a line or steering the terminal.</summary>
    public static string OneLine(string text) => string.Concat(RawNames.Printable(text).Select(letter => char.IsControl(letter) ? ' ' : letter));

    public Stream OpenInput() => openInput();

    public Stream OpenOutput() => openOutput();

    /// <summary>Writes an error or a warning, as one line.</summary>
    public void Complain(string message) => WriteLine(error, $"wavelet: {OneLine(message)}");

    /// <summary>Writes above the status line, from any thread.</summary>
    public void WriteLine(TextWriter writer, string text)
    {
        lock (gate)
        {
            string shown = status;
            ShowStatus("");
            writer.WriteLine(text);
            ShowStatus(shown);
        }
    }

    /// <summary>Replaces the last line of standard error. An empty text clears it.</summary>
    public void ShowStatus(string text)
    {
        lock (gate)
        {
            if (text != status)
            {
                error.Write($"\r{text.PadRight(status.Length)}\r");
                status = text;
            }
        }
    }

    private static Stream OpenProcessInput() => OperatingSystem.IsWindows() ? Console.OpenStandardInput() : DescriptorStream.OpenToRead(0);

    // The console's stream would hide a closed pipe.
    private static Stream OpenProcessOutput() => OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new DescriptorStream(1);
}
