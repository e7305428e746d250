using System.Buffers;

namespace WaveletCodec.Entropy;

/// <summary>The chunks of one tile, one for each of its first layers, in memory that does not move.</summary>
internal sealed unsafe class TileChunks : IDisposable
{
    /// <summary>How many zero bytes follow each chunk, for decoders that read whole words or vectors.</summary>
    public const int Padding = 64;

    private readonly int[] lengths, starts;
    private readonly bool isLastCut;
    private readonly Arena? fenced = Fence.IsOn ? new() : null;
    private byte[] bytes;
    private MemoryHandle pin;

    /// <summary>Makes room for chunks, which the caller then fills.</summary>
    /// <param name="lengths">The length of each.</param>
    /// <param name="isLastCut">Whether the file ended inside the last.</param>
    public TileChunks(ReadOnlySpan<int> lengths, bool isLastCut = false)
    {
        (this.lengths, starts, this.isLastCut) = ([.. lengths], new int[lengths.Length], isLastCut);
        long total = 0;
        for (int layer = 0; layer < Count; layer++)
        {
            (starts[layer], total, Length) = ((int)total, total + lengths[layer] + Padding, Length + lengths[layer]);
        }

        Limits.Check("The size of a tile's chunks", total, Array.MaxLength, "Array.MaxLength");
        bytes = ArrayPool<byte>.Shared.Rent((int)total);
        pin = bytes.AsMemory().Pin();
        for (int layer = 0; layer < Count; layer++)
        {
            bytes.AsSpan(starts[layer] + lengths[layer], Padding).Clear();
        }
    }

    public int Count => lengths.Length;

    /// <summary>The bytes in all layers together.</summary>
    public long Length { get; }

    public Span<byte> this[int layer] => bytes.AsSpan(starts[layer], lengths[layer]);

    /// <summary>A chunk and its padding, to read.</summary>
    public byte* Start(int layer) =>
        fenced is null ? (byte*)pin.Pointer + starts[layer] : fenced.Copy<byte>(bytes.AsSpan(starts[layer], lengths[layer] + Padding));

    public bool IsCut(int layer) => isLastCut && layer == Count - 1;

    public void Dispose()
    {
        pin.Dispose();
        fenced?.Dispose();
        ArrayPool<byte>.Shared.Return(bytes);
        bytes = [];
    }
}
