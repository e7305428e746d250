using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace WaveletCodec.Support;

/// <summary>Items that threads take in order, under the memory budget of the thread that made the job. The first failure drops those that are left.</summary>
/// <param name="items">How many there are.</param>
/// <param name="body">Takes an item and the number of its worker.</param>
/// <param name="mostWorkers">Only workers with a lower number take part, so that the others need no scratch memory.</param>
/// <param name="cancellation">What the items' checkpoints watch.</param>
internal sealed class Job(int items, Action<int, int> body, int mostWorkers, CancellationToken cancellation)
{
    private readonly MemoryBudget? budget = MemoryBudget.Current;
    private readonly object gate = new();
    private ExceptionDispatchInfo? failure;
    private int taken, done;

    /// <summary>How many items no thread has taken yet.</summary>
    public int Open => Math.Max(0, items - Volatile.Read(ref taken));

    public bool IsDone => Volatile.Read(ref done) == items;

    public bool Admits(int worker) => worker < mostWorkers && Open > 0;

    /// <summary>Runs the next item, if there is one.</summary>
    [SuppressMessage("Design", "CA1031", Justification = "Finish throws it on the caller's thread.")]
    public bool TryRun(int worker)
    {
        int item = Open > 0 ? Interlocked.Increment(ref taken) - 1 : items;
        if (item >= items)
        {
            return false;
        }

        try
        {
            using var scope = Checkpoint.Watch(cancellation);
            using var memory = MemoryBudget.Use(budget);
            if (Volatile.Read(ref failure) is null)
            {
                Checkpoint.Pass();
                body(item, worker);
            }
        }
        catch (Exception thrown)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(thrown), null);
        }

        if (Interlocked.Increment(ref done) == items)
        {
            lock (gate)
            {
                Monitor.PulseAll(gate);
            }
        }

        return true;
    }

    /// <summary>Takes the items that are left as worker 0, and waits for those that other threads have.</summary>
    public void Wait()
    {
        while (TryRun(0))
        {
        }

        if (!Crew.SpinUntil(() => IsDone))
        {
            lock (gate)
            {
                while (!IsDone)
                {
                    Monitor.Wait(gate);
                }
            }
        }
    }

    /// <summary>Waits, and throws what an item threw.</summary>
    public void Finish()
    {
        Wait();
        failure?.Throw();
    }
}
