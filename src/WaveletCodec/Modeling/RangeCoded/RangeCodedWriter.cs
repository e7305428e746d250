using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling.RangeCoded;

/// <summary>Writes tiles with the learned model if <paramref name="isLearned"/> says so, and otherwise with the adaptive one.</summary>
internal sealed class RangeCodedWriter<T>(Arena arena, Decomposition shape, Region largestTile, bool isLossless, LearnedBandCoder? learned, bool isLearned)
    : RangeCodedModel<RangeEncoder, T>(arena, shape, largestTile, isLossless, learned), ITileWriter
    where T : struct, IFloats<T>
{
    private CodeBuffer[] buffers = [];
    private long mostBytes;

    public bool IsTooLong => mostBytes < long.MaxValue && buffers.Sum(buffer => (long)buffer.Length) > mostBytes;

    public void Begin(int layers, long mostBytes)
    {
        (buffers, this.mostBytes) = (Array.ConvertAll(new int[layers], _ => new CodeBuffer()), mostBytes);
        Begin(Array.ConvertAll(buffers, buffer => new RangeEncoder(buffer)), isLearned);
    }

    public TileChunks Finish()
    {
        foreach (ref RangeEncoder encoder in Layers.AsSpan())
        {
            encoder.Finish();
        }

        var chunks = new TileChunks(Array.ConvertAll(buffers, buffer => buffer.Length));
        for (int layer = 0; layer < buffers.Length; layer++)
        {
            buffers[layer].Bytes.CopyTo(chunks[layer]);
            buffers[layer].Dispose();
        }

        return chunks;
    }

    // Layer 0 is always begun, so that even a tile that is too long can be read.
    protected override bool HasData(int layer) => layer == 0 || !IsTooLong;
}
