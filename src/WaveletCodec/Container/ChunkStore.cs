namespace WaveletCodec.Container;

/// <summary>The pixel chunks of one file, between the coders and the stream.</summary>
internal sealed class ChunkStore(TileGrid tiles) : IDisposable
{
    private readonly long[] positions = new long[tiles.Count * tiles.Layers];

    public Spool Spool { get; } = new();

    /// <summary>How many bytes of each chunk are here.</summary>
    public int[] Lengths { get; } = new int[tiles.Count * tiles.Layers];

    /// <summary>For each tile, how many layers are here. A layer is of no use without those before it.</summary>
    public byte[] Layers { get; } = new byte[tiles.Count];

    /// <summary>The chunk in which a cut file ended, or -1.</summary>
    public int CutChunk { get; set; } = -1;

    /// <summary>Adds a tile's next layer.</summary>
    public void Add(int tile, ReadOnlySpan<byte> payload)
    {
        lock (Spool)
        {
            Claim(tile, Spool.Append(payload), payload.Length);
        }
    }

    /// <summary>Takes bytes that are already in the spool as a tile's next layer.</summary>
    public void Claim(int tile, long position, int length)
    {
        int chunk = tiles.Chunk(Layers[tile]++, tile);
        (positions[chunk], Lengths[chunk]) = (position, length);
    }

    public void Read(int chunk, Span<byte> destination) => Spool.Read(positions[chunk], destination[..Lengths[chunk]]);

    public void Dispose() => Spool.Dispose();
}
