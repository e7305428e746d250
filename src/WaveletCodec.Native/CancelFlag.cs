namespace WaveletCodec.Native;

/// <summary>A token that follows a caller's flag, if there is one. It is watched from a thread of its own, which a busy pool cannot hold up.</summary>
internal sealed unsafe class CancelFlag : IDisposable
{
    private const int MillisecondsBetweenLooks = 20;

    private readonly CancellationTokenSource source = new();
    private readonly ManualResetEventSlim done = new();
    private readonly int* flag;
    private readonly Thread? watcher;

    public CancelFlag(int* flag)
    {
        this.flag = flag;
        if (flag != null)
        {
            Look();
            watcher = new(Watch) { IsBackground = true };
            watcher.Start();
        }
    }

    public CancellationToken Token => source.Token;

    /// <summary>Once this returns, the caller may free the flag.</summary>
    public void Dispose()
    {
        done.Set();
        watcher?.Join();
        done.Dispose();
        source.Dispose();
    }

    private void Watch()
    {
        while (!done.Wait(MillisecondsBetweenLooks))
        {
            Look();
        }
    }

    private void Look()
    {
        if (Volatile.Read(ref *flag) != 0)
        {
            source.Cancel();
        }
    }
}
