namespace WaveletCodec.Support;

/// <summary>
/// Counts the large buffers of one call against <see cref="Limits.MaxMemory"/>, and refuses the one that would pass it. An
/// <see cref="Arena"/> or <see cref="PooledPixels"/> belongs to the budget that was in use on the thread that made it.
/// </summary>
internal sealed class MemoryBudget(long limit)
{
    [ThreadStatic]
    private static MemoryBudget? current;

    private long taken;

    public static MemoryBudget? Current => current;

    /// <summary>The machine's memory, or a container's share. The runtime tells that only as a threshold of at least 90% of it.</summary>
    public static long OfProcess { get; } = GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes / 9 * 10;

    public long Left => limit - Volatile.Read(ref taken);

    /// <summary>The most that was taken at once. Threads that race may leave it a little short.</summary>
    public long Peak { get; private set; }

    /// <summary>Makes a budget this thread's until the result is disposed.</summary>
    public static Scope Use(MemoryBudget? budget)
    {
        (MemoryBudget? outer, current) = (current, budget);
        return new(outer);
    }

    /// <summary>Refuses a need that is known beforehand.</summary>
    public void Check(long bytes)
    {
        if (bytes > Left)
        {
            throw Refusal(limit - Left + bytes);
        }
    }

    public void Take(long bytes)
    {
        // Memory that is never touched costs nothing, so a call that has all there is may reserve more than that.
        long total = Interlocked.Add(ref taken, bytes);
        if (total > limit && limit < OfProcess)
        {
            Give(bytes);
            throw Refusal(total);
        }

        Peak = Math.Max(Peak, total);
    }

    public void Give(long bytes) => Interlocked.Add(ref taken, -bytes);

    private LimitExceededException Refusal(long bytes) =>
        new($"This needs at least {bytes} bytes of memory, over the limit of {limit}.", nameof(Limits.MaxMemory));

    internal readonly ref struct Scope(MemoryBudget? outer)
    {
        public void Dispose() => current = outer;
    }
}
