using WaveletCodec.Coders;
using WaveletCodec.Entropy;

namespace WaveletCodec.Container;

/// <summary>The chunks of one coder's tiles, between that coder and the stream. Each is found by its tile and layer.</summary>
internal sealed class ChunkStore(TileGrid tiles) : IDisposable
{
    private readonly long[] positions = new long[tiles.Count * tiles.Layers];

    // For each tile, how many layers are here. A layer is of no use without those before it.
    private readonly byte[] layers = new byte[tiles.Count];

    // The tile in whose last chunk a cut file ended, or -1.
    private int cutTile = -1;

    public Spool Spool { get; } = new();

    /// <summary>How many bytes of each chunk are here, in the file's order.</summary>
    public int[] Lengths { get; } = new int[tiles.Count * tiles.Layers];

    /// <summary>Whether a layer is the one that a tile lacks next.</summary>
    public bool Awaits(int tile, int layer) => layers[tile] == layer && tile != cutTile;

    /// <summary>Keeps a tile's chunks. Any number of threads at a time.</summary>
    public void Add(int tile, TileChunks chunks)
    {
        lock (Spool)
        {
            for (int layer = 0; layer < chunks.Count; layer++)
            {
                Claim(tile, Spool.Append(chunks[layer]), chunks[layer].Length);
            }
        }
    }

    /// <summary>Keeps the chunk of a tile that has one layer. Any number of threads at a time.</summary>
    public void Add(int tile, ReadOnlySpan<byte> chunk)
    {
        lock (Spool)
        {
            Claim(tile, Spool.Append(chunk), chunk.Length);
        }
    }

    /// <summary>Takes bytes that are already in the spool as a tile's next layer.</summary>
    public void Claim(int tile, long position, int length, bool isCut = false)
    {
        int chunk = tiles.Chunk(layers[tile]++, tile);
        (positions[chunk], Lengths[chunk], cutTile) = (position, length, isCut ? tile : cutTile);
    }

    public void Read(int chunk, Span<byte> destination) => Spool.Read(positions[chunk], destination[..Lengths[chunk]]);

    /// <summary>The layers of a tile that are here. Any number of threads at a time.</summary>
    public TileChunks Load(int tile)
    {
        var chunks = new TileChunks([.. Enumerable.Range(0, layers[tile]).Select(layer => Lengths[tiles.Chunk(layer, tile)])], isLastCut: tile == cutTile);
        for (int layer = 0; layer < chunks.Count; layer++)
        {
            Read(tiles.Chunk(layer, tile), chunks[layer]);
        }

        return chunks;
    }

    public void Dispose() => Spool.Dispose();
}
