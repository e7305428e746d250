namespace WaveletCodec.Support;

/// <summary>Spreads independent items over threads. Each worker has a number, by which it finds its own scratch memory.</summary>
internal sealed class Workers(int threads, CancellationToken cancellation = default)
{
    // Below this many samples, waking a thread takes longer than the work.
    private const long LeastSamplesToShare = 1 << 15;

    public int Count { get; } = Math.Min(threads == 0 ? Environment.ProcessorCount : threads, 4 * Environment.ProcessorCount);

    public CancellationToken Cancellation { get; set; } = cancellation;

    /// <summary>The threads that help the caller's.</summary>
    public Crew Crew => field ?? Interlocked.CompareExchange(ref field, new Crew(Count), null) ?? field;

    /// <summary>Makes this thread, and those that help it, keep to a call's budget and cancellation until the result is disposed.</summary>
    public Call Start(MemoryBudget budget, CancellationToken cancellation) => new(MemoryBudget.Use(budget), Checkpoint.Watch(Cancellation = cancellation));

    /// <summary>Runs <c>body(item, worker)</c> for each item, handing them out in order.</summary>
    public void ForEach(int items, Action<int, int> body)
    {
        if (Count == 1 || items <= 1)
        {
            using var scope = Checkpoint.Watch(Cancellation);
            for (int item = 0; item < items; item++)
            {
                Checkpoint.Pass();
                body(item, 0);
            }

            return;
        }

        var job = new Job(items, body, mostWorkers: items, Cancellation);
        Crew.Add(job, isUrgent: true);
        job.Finish();
    }

    /// <summary>Runs <c>body(start, end, worker)</c> on one run of neighbouring rows per worker, since those share their input.</summary>
    public void ForRows(int start, int end, long samplesPerRow, Action<int, int, int> body)
    {
        long rows = end - start;
        int parts = (int)Math.Clamp(Math.Min(rows, rows * samplesPerRow / LeastSamplesToShare), 1, Count);
        if (parts > 1)
        {
            ForParts(start, rows, parts, body);
        }
        else if (rows > 0)
        {
            using var scope = Checkpoint.Watch(Cancellation);
            body(start, end, 0);
        }
    }

    private void ForParts(int start, long rows, int parts, Action<int, int, int> body) =>
        ForEach(parts, (part, worker) => body(start + (int)(rows * part / parts), start + (int)(rows * (part + 1) / parts), worker));
}

/// <summary>Gives a thread back the budget and the cancellation that it had before a call.</summary>
internal readonly ref struct Call(MemoryBudget.Scope budget, Checkpoint.Scope cancellation)
{
    private readonly MemoryBudget.Scope budget = budget;
    private readonly Checkpoint.Scope cancellation = cancellation;

    public void Dispose()
    {
        budget.Dispose();
        cancellation.Dispose();
    }
}

/// <summary>One lazily made value per worker.</summary>
internal sealed class PerWorker<T>(Workers workers, Func<T> create)
    where T : class
{
    private readonly T?[] values = new T?[workers.Count];

    public IEnumerable<T> Made => values.OfType<T>();

    public T this[int worker] => values[worker] ??= create();
}
