using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Lanes;

/// <summary>Writes tiles with the learned model if <paramref name="isLearned"/> says so, and otherwise with the quad model.</summary>
internal sealed unsafe class LaneWriter(LaneEncoder[] encoders, Layering layers, IDetailCoder quads, IDetailCoder? learned, bool isLearned)
    : LaneModel(layers, quads, learned), ITileWriter
{
    private readonly int firstDetailLayer = layers.FirstDetailLayer;

    protected override bool IsEncoder => true;

    public void Begin()
    {
        Array.ForEach(encoders, encoder => encoder.Clear());
        Begin(isLearned);
    }

    public TileChunks Finish()
    {
        Span<nint> starts = stackalloc nint[encoders.Length];
        Span<int> lengths = stackalloc int[encoders.Length];
        for (int layer = 0; layer < encoders.Length; layer++)
        {
            // The lowpass band is read one value after another.
            ReadOnlySpan<byte> bytes = encoders[layer].Finish(Details.BytesPerLane, layer < firstDetailLayer ? 1 : Details.MostLanes);
            starts[layer] = (nint)Unsafe.AsPointer(in bytes.GetPinnableReference());
            lengths[layer] = bytes.Length;
        }

        var chunks = new TileChunks(lengths);
        for (int layer = 0; layer < encoders.Length; layer++)
        {
            new ReadOnlySpan<byte>((void*)starts[layer], lengths[layer]).CopyTo(chunks[layer]);
        }

        return chunks;
    }

    protected override ILaneCoder Coder(int layer) => encoders[layer];
}
