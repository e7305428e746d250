using WaveletCodec.Coders;
using WaveletCodec.Container;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>The chunks of one kind of pixel tiles, as an encoder makes them. A tile that gets none leaves the picture under it as it is.</summary>
internal sealed class PixelTiles : IDisposable
{
    // A bound takes eight bytes of the header, and one more may go to a chunk's length.
    private const int LeastSaving = 10;

    private ChunkStore? store;

    /// <param name="image">The picture.</param>
    /// <param name="shift">The side that the coder would like, as a power of two. A very wide picture gets smaller tiles, so that a row of them fits in memory.</param>
    public PixelTiles(ImageInfo image, int shift)
    {
        long rowBytes = (long)image.Width * image.Layout.BytesPerPixel;
        while (shift > PixelCoding.LeastTileShift && rowBytes * Math.Min(1 << shift, image.Height) > Batching.MostPixelBytes)
        {
            shift--;
        }

        Grid = new TileGrid(new Region(0, 0, image.Width, image.Height), shift, Layers: 1);
        store = new ChunkStore(Grid);
    }

    public TileGrid Grid { get; }

    /// <summary>Whether <see cref="AddSmaller"/> has taken none but exact chunks.</summary>
    public bool IsExact { get; private set; } = true;

    public long Length => store!.Spool.Length;

    /// <summary>The most that these add to a file, with their lengths in the header and their checksums.</summary>
    public long StoredLength => store!.Lengths.Sum(length => Checksum.StoredLength(length) + (length == 0 ? 1 : 4));

    /// <summary>Any number of threads at a time.</summary>
    public void Add(int tile, ReadOnlySpan<byte> chunk) => store!.Add(tile, chunk);

    /// <summary>Takes a chunk that is only within a bound, unless the exact one is about as small.</summary>
    public void AddSmaller(int tile, byte[] close, byte[]? exact)
    {
        if (exact is not null && exact.Length < close.Length + LeastSaving)
        {
            Add(tile, exact);
            return;
        }

        IsExact = false;
        Add(tile, close);
    }

    /// <summary>Hands the chunks over and returns the tiles' size for the header, unless no tile has one.</summary>
    public int? MoveTo(FileChunks chunks, ChunkKind kind)
    {
        if (Length == 0)
        {
            return null;
        }

        (chunks[kind], store) = (store!, null);
        return Grid.Shift;
    }

    public void Dispose() => store?.Dispose();
}
