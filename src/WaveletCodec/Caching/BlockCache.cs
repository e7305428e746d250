namespace WaveletCodec.Caching;

/// <summary>An area of the picture at some reduction, in some layout.</summary>
internal readonly record struct Block(Region Area, int Reduce, PixelLayout Layout)
{
    public long Bytes => (long)Area.Width * Area.Height * Layout.BytesPerPixel;
}

/// <summary>The blocks that were used last, up to a number of bytes. Threads that want the same block decode it once.</summary>
internal sealed class BlockCache(long capacity)
{
    private const int RememberedMisses = 8;

    private readonly Dictionary<Block, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> oldestFirst = [];
    private readonly Queue<Block> misses = [];

    public long Capacity => capacity;

    public long Bytes { get; private set; }

    /// <summary>Whether blocks are here, or lie where requests have been of late. A lone request elsewhere is quicker without them.</summary>
    public bool AreWorthHaving(Block[] blocks)
    {
        if (blocks.Sum(block => block.Bytes) > capacity || blocks.Any(block => block.Bytes > Array.MaxLength))
        {
            return false;
        }

        lock (entries)
        {
            if (blocks.Any(block => entries.ContainsKey(block) || entries.Keys.Concat(misses).Any(other => Touch(block, other))))
            {
                return true;
            }

            misses.Enqueue(blocks[0]);
            if (misses.Count > RememberedMisses)
            {
                misses.Dequeue();
            }

            return false;
        }
    }

    /// <summary>A block's pixels, which stay valid even if it leaves the cache.</summary>
    public PixelView Get(Block block, Action<PixelBuffer> decode, CancellationToken cancellation)
    {
        Entry entry = Use(block);

        // If the thread that is decoding fails or is cancelled, the next one takes over.
        entry.Turn.Wait(cancellation);
        try
        {
            if (entry.Pixels is null)
            {
                var buffer = new PixelBuffer(GC.AllocateUninitializedArray<byte>((int)block.Bytes), block.Area.Width, block.Area.Height, block.Layout);
                decode(buffer);
                entry.Pixels = buffer.View;
            }

            return entry.Pixels;
        }
        finally
        {
            entry.Turn.Release();
        }
    }

    public void Clear()
    {
        lock (entries)
        {
            Trim(0);
        }
    }

    private static bool Touch(Block block, Block other) =>
        block.Reduce == other.Reduce && block.Layout == other.Layout && !block.Area.Grow(1).Intersect(other.Area).IsEmpty;

    private Entry Use(Block block)
    {
        lock (entries)
        {
            if (entries.TryGetValue(block, out LinkedListNode<Entry>? node))
            {
                oldestFirst.Remove(node);
            }
            else
            {
                Trim(capacity - block.Bytes);
                entries[block] = node = new(new(block, new(1)));
                Bytes += block.Bytes;
            }

            oldestFirst.AddLast(node);
            return node.Value;
        }
    }

    private void Trim(long most)
    {
        while (Bytes > most && oldestFirst.First is { Value.Block: var oldest })
        {
            oldestFirst.RemoveFirst();
            entries.Remove(oldest);
            Bytes -= oldest.Bytes;
        }
    }

    private sealed record Entry(Block Block, SemaphoreSlim Turn)
    {
        public PixelView? Pixels { get; set; }
    }
}
