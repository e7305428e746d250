using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling.RangeCoded;

/// <summary>Reads tiles with whichever of the two models each names.</summary>
internal sealed unsafe class RangeCodedReader<T>(Arena arena, Decomposition shape, Region largestTile, Layering layering, bool isLossless, LearnedBandCoder? learned)
    : RangeCodedModel<RangeDecoder, T>(arena, shape, largestTile, layering, isLossless, learned), ITileReader
    where T : struct, IFloats<T>
{
    private readonly CodeSource* sources = arena.Allocate<CodeSource>(shape.Levels + 1);
    private readonly int mostLayers = shape.Levels + 1;

    public void Begin(TileChunks chunks, int wantedLayers)
    {
        var layers = new RangeDecoder[Argument.InRange(Math.Min(chunks.Count, wantedLayers), 0, mostLayers)];
        for (int layer = 0; layer < layers.Length; layer++)
        {
            sources[layer] = new CodeSource(chunks.Start(layer), chunks[layer].Length, chunks.IsCut(layer));
            layers[layer] = new RangeDecoder(sources + layer);
        }

        Begin(layers, isLearned: false);
    }

    protected override bool HasData(int layer) => layer < Layers.Length && !Layers[layer].IsExhausted;
}
