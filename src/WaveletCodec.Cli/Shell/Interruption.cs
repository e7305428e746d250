using System.Runtime.InteropServices;

namespace WaveletCodec.Cli.Shell;

/// <summary>Turns Ctrl-C and its kin into a cancellation, and sees to it that no temporary file outlives the process.</summary>
internal sealed class Interruption : IDisposable
{
    private const PosixSignal FileSizeLimitPassed = (PosixSignal)25;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource source = new();
    private readonly TaskCompletionSource finished = new();
    private readonly List<PosixSignalRegistration> registrations = [];

    public Interruption()
    {
        foreach (var signal in (ReadOnlySpan<PosixSignal>)[PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP])
        {
            registrations.Add(PosixSignalRegistration.Create(signal, Stop));
        }

        if (!OperatingSystem.IsWindows())
        {
            // The write then fails as on a full disk, instead of ending the process on the spot.
            registrations.Add(PosixSignalRegistration.Create(FileSizeLimitPassed, context => context.Cancel = true));
        }
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        finished.SetResult();
        if (source.IsCancellationRequested)
        {
            // A shell leaves its loop only if the signal itself ends the process, which it does when Stop returns.
            Thread.Sleep(Patience);
        }

        GC.KeepAlive(registrations);
    }

    // A command that is blocked on a pipe never sees the token, so the wait is bounded.
    private void Stop(PosixSignalContext context)
    {
        source.Cancel();
        finished.Task.Wait(Patience);
        UnfinishedFiles.DiscardAll();
    }
}
