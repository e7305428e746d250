namespace WaveletCodec.Container;

/// <summary>The chunks of one file's tiles, with a store for each kind that it has.</summary>
internal sealed class FileChunks : IDisposable
{
    private readonly ChunkStore?[] stores = new ChunkStore?[(int)ChunkKind.Graphics + 1];

    /// <summary>The stores, in the file's order.</summary>
    public IEnumerable<ChunkStore> Stores => stores.OfType<ChunkStore>();

    public ChunkStore this[ChunkKind kind]
    {
        get => stores[(int)kind] ?? throw new InvalidOperationException($"The file has no chunks of the kind {kind}.");
        set => stores[(int)kind] = value;
    }

    /// <summary>Empty stores for all that a header names.</summary>
    public static FileChunks For(Header header)
    {
        var chunks = new FileChunks();
        foreach (var (kind, tiles) in header.Parts)
        {
            chunks[kind] = new ChunkStore(tiles);
        }

        return chunks;
    }

    /// <summary>Hands a store over to a new owner.</summary>
    public ChunkStore Take(ChunkKind kind)
    {
        (ChunkStore store, stores[(int)kind]) = (this[kind], null);
        return store;
    }

    public void Dispose() => Array.ForEach(stores, store => store?.Dispose());
}
