using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>The untrained model: fixed contexts, and probabilities that it learns within a tile (format, section 6).</summary>
internal sealed unsafe class AdaptiveBandReader(Arena arena)
{
    private readonly AdaptiveStatistics statistics = new(arena);
    private readonly AdaptiveRun lanes = new(arena);
    private readonly Dictionary<Band, AdaptiveContexts[]> contextsByBand = [];

    public void Reset() => statistics.Reset();

    public void Read<T>(ref RangeDecoder decoder, Band band)
        where T : struct, IFloats<T>
    {
        if (!contextsByBand.TryGetValue(band, out var contexts))
        {
            contextsByBand[band] = contexts = [new(arena, band, 0), new(arena, band, 1)];
        }

        float* quantized = band.Quantized;
        foreach (Run run in new RunOrder(band))
        {
            Checkpoint.Pass();
            float* row = quantized + band.Planes.Offset(run.Parity, run.Y);
            contexts[run.Parity].Classify<T>(row, band, run, lanes);
            lanes.Read<T>(ref decoder, statistics, band, run, row);
            if (decoder.IsExhausted)
            {
                band.Discard(PlaneKind.Quantized, run.Y);
                return;
            }
        }
    }
}
