using System.Buffers;
using WaveletCodec.Container;
using WaveletCodec.Entropy;

namespace WaveletCodec.Tiles;

/// <summary>Turns whatever chunks a tile has into its coefficients.</summary>
internal static unsafe class TileDecoder
{
    public static void Decode(TileCoder coder, TileGrid tiles, TileJob job, int tile, ChunkStore store)
    {
        int[] chunks = [.. Enumerable.Range(0, store.Layers[tile]).Select(layer => tiles.Chunk(layer, tile))];
        byte[] buffer = ArrayPool<byte>.Shared.Rent(chunks.Sum(chunk => store.Lengths[chunk] + CodeSource.Padding));
        fixed (byte* bytes = buffer)
        {
            Span<RangeDecoder> layers = stackalloc RangeDecoder[chunks.Length];
            CodeSource* sources = stackalloc CodeSource[chunks.Length];
            for (int layer = 0, start = 0; layer < chunks.Length; layer++)
            {
                int length = store.Lengths[chunks[layer]];
                store.Read(chunks[layer], buffer.AsSpan(start));
                buffer.AsSpan(start + length, CodeSource.Padding).Clear();
                sources[layer] = new CodeSource(bytes + start, length, isCut: chunks[layer] == store.CutChunk);
                layers[layer] = new RangeDecoder(sources + layer);
                start += length + CodeSource.Padding;
            }

            coder.Code(job, layers);
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }
}
