using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Lanes;

/// <summary>Reads tiles with whichever of the two models each names.</summary>
internal sealed class LaneReader(Arena arena, Layering layers, IDetailCoder quads, IDetailCoder? learned) : LaneModel(layers, quads, learned), ITileReader
{
    private readonly LaneDecoder?[] decoders = new LaneDecoder?[layers.Count];
    private int count;

    protected override bool IsEncoder => false;

    public void Begin(TileChunks chunks, int wantedLayers)
    {
        count = Math.Min(chunks.Count, wantedLayers);
        for (int layer = 0; layer < count; layer++)
        {
            (decoders[layer] ??= new(arena)).Start(chunks[layer], chunks.IsCut(layer));
        }

        Begin(isLearned: false);
    }

    protected override ILaneCoder? Coder(int layer) => layer < count && !decoders[layer]!.IsExhausted ? decoders[layer] : null;
}
