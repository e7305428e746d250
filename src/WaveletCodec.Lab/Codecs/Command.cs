using System.ComponentModel;
using System.Diagnostics;

namespace WaveletCodec.Lab.Codecs;

/// <summary>Finds and runs programs, with their arguments as a list and no shell.</summary>
internal static class Command
{
    /// <summary>The full path of a program: a bare name is looked up on PATH, and a relative path starts from the folder.</summary>
    public static string? Find(string program, string folder)
    {
        string[] folders = Path.GetFileName(program) == program
            ? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            : [folder];
        string file = OperatingSystem.IsWindows() && !Path.HasExtension(program) ? program + ".exe" : program;
        return folders.Select(place => Path.GetFullPath(Path.Combine(place, file))).FirstOrDefault(File.Exists);
    }

    public static CommandOutcome Run(string program, IEnumerable<string> arguments, string workingFolder, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = workingFolder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        long started = Stopwatch.GetTimestamp();
        using var process = Start(start);
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        process.StandardInput.Close();

        // Both pipes must drain at once, and a busy thread pool would add its delay to the time.
        var error = Task.Factory.StartNew(process.StandardError.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var outcome = new CommandOutcome(process.ExitCode, Stopwatch.GetElapsedTime(started), output, error.GetAwaiter().GetResult());
        cancellation.ThrowIfCancellationRequested();
        return outcome;
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new CodecException($"{start.FileName} cannot be started: {new Win32Exception(error.NativeErrorCode).Message}.");
        }
    }
}

internal sealed record CommandOutcome(int ExitCode, TimeSpan Time, string Output, string Error)
{
    private const int LongestComplaint = 200;

    public string Everything => $"{Output}\n{Error}";

    /// <summary>The line most likely to say what went wrong.</summary>
    public string? Complaint
    {
        get
        {
            string[] lines = Everything.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            string? line = lines.FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase)) ?? lines.LastOrDefault();
            return line is null ? null : string.Concat(line.Where(letter => !char.IsControl(letter)).Take(LongestComplaint));
        }
    }
}
