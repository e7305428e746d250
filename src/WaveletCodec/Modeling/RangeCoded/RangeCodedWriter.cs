using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling.RangeCoded;

/// <summary>Writes tiles with the learned model if <paramref name="isLearned"/> says so, and otherwise with the adaptive one.</summary>
internal sealed class RangeCodedWriter<T>(Arena arena, Decomposition shape, Region largestTile, Layering layering, bool isLossless, LearnedBandCoder? learned, bool isLearned)
    : RangeCodedModel<RangeEncoder, T>(arena, shape, largestTile, layering, isLossless, learned), ITileWriter
    where T : struct, IFloats<T>
{
    private CodeBuffer[] buffers = [];
    private readonly int layers = layering.Count;

    public void Begin()
    {
        buffers = Array.ConvertAll(new int[layers], _ => new CodeBuffer());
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

    protected override bool HasData(int layer) => true;
}
