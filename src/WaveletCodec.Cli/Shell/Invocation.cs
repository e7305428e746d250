using System.CommandLine;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace WaveletCodec.Cli.Shell;

/// <summary>One run of a command: its arguments, and the ways it may speak.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, bool isQuiet, CancellationToken cancellation)
{
    public Terminal Terminal => terminal;

    /// <summary>Set by Ctrl-C. The process ends a second later at the latest.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>Set once a file goes to standard output. Text then goes to standard error.</summary>
    public bool OutputHoldsData { get; set; }

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    /// <summary>Prints what was asked for, also under --quiet.</summary>
    public void Print(string text) => terminal.WriteLine(OutputHoldsData ? terminal.Error : terminal.Output, text);

    /// <summary>Prints a line about work done, unless --quiet.</summary>
    public void Summarize(string line)
    {
        if (!isQuiet)
        {
            Print(Terminal.OneLine(line));
        }
    }

    /// <summary>Prints the one JSON value that <paramref name="write"/> writes.</summary>
    public void PrintJson(Action<Utf8JsonWriter> write)
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            write(json);
        }

        Print(Encoding.UTF8.GetString(text.ToArray()));
    }

    public void Warn(string file, string message) => terminal.Complain($"{file}: warning: {message}");

    public void Warn(string file, IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Warn(file, message);
        }
    }

    /// <summary>A bar that draws only on a terminal and without --quiet. Disposing clears it.</summary>
    public ProgressBar StartProgress(string label) => new(terminal.ShowsProgress && !isQuiet ? terminal : null, label);
}
