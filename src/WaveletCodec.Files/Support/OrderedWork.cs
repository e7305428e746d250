namespace WaveletCodec.Files.Support;

/// <summary>
/// Compresses blocks on the other cores while the caller makes the next ones, and hands them on in their order.
/// A block's memory is used again, so there are never many more of them than threads.
/// </summary>
internal sealed class OrderedWork<TBlock>(int threads, Func<TBlock> create, Action<TBlock> compress, Action<TBlock> deliver) : IDisposable
{
    private const int MostAtOnce = 24;

    private readonly Queue<(TBlock Block, Task Work)> pending = [];

    /// <summary>A block to fill. It may be an earlier one, which is delivered first.</summary>
    public TBlock Next() => pending.Count >= (threads == 1 ? 1 : Math.Min(threads + 1, MostAtOnce)) ? DeliverOldest() : create();

    public void Start(TBlock block)
    {
        if (threads == 1)
        {
            compress(block);
        }

        pending.Enqueue((block, threads == 1 ? Task.CompletedTask : Task.Run(() => compress(block))));
    }

    public void Finish()
    {
        while (pending.Count > 0)
        {
            DeliverOldest();
        }
    }

    /// <summary>After a failure, waits so that no work outlives the call.</summary>
    public void Dispose() =>
        Task.WhenAll(pending.Select(entry => entry.Work)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private TBlock DeliverOldest()
    {
        var (block, work) = pending.Dequeue();
        work.GetAwaiter().GetResult();
        deliver(block);
        return block;
    }
}
