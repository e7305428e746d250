namespace WaveletCodec.Support;

/// <summary>
/// Jobs that other threads go on with while the caller does what only it can, such as reading and writing its files.
/// They may outlast a call, so this must be disposed before the memory that they use.
/// </summary>
internal sealed class Backlog(Workers workers) : IDisposable
{
    private readonly Queue<Job> jobs = [];

    // A call's own token counts only during that call.
    private readonly CancellationTokenSource stop = new();
    private bool isDisposed;

    /// <summary>Starts <c>body(item, worker)</c> for each item.</summary>
    public void Add(int items, Action<int, int> body)
    {
        var job = new Job(items, body, workers.Count, stop.Token);
        jobs.Enqueue(job);
        if (workers.Count > 1)
        {
            workers.Crew.Add(job, isUrgent: false);
        }
    }

    /// <summary>Works until the jobs are done, or all but the latest few.</summary>
    public void Finish(int allBut = 0)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        using var link = jobs.Count > allBut ? workers.Cancellation.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), stop) : default;
        while (jobs.Count > allBut)
        {
            // While others end the first job, a later one is better than waiting.
            Job first = jobs.Peek();
            while (!first.IsDone && jobs.Any(static job => job.TryRun(0)))
            {
            }

            first.Wait();
            workers.Cancellation.ThrowIfCancellationRequested();
            jobs.Dequeue().Finish();
        }
    }

    /// <summary>Drops the items that are left, and waits for those in work to stop.</summary>
    public void Dispose()
    {
        if (!isDisposed)
        {
            isDisposed = true;
            stop.Cancel();
            while (jobs.TryDequeue(out Job? job))
            {
                job.Wait();
            }

            stop.Dispose();
        }
    }
}
