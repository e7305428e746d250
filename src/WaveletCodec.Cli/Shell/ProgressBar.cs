using System.Diagnostics;

namespace WaveletCodec.Cli.Shell;

/// <summary>A bar on standard error that appears once work has taken long enough to notice. Any thread may report to it.</summary>
internal sealed class ProgressBar(Terminal? terminal, string label) : IProgress<double>, IDisposable
{
    private const int Cells = 30;
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(200);
    private readonly long start = Stopwatch.GetTimestamp();

    /// <summary>Shows the share of the work that is done, from 0 to 1.</summary>
    public void Report(double value)
    {
        if (terminal is not null && Stopwatch.GetElapsedTime(start) >= Delay)
        {
            int percent = (int)(Math.Clamp(value, 0, 1) * 100);
            terminal.ShowStatus($"{label} [{new string('#', percent * Cells / 100),-Cells}] {percent,3}%");
        }
    }

    public void Dispose() => terminal?.ShowStatus("");
}
