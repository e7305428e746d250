using WaveletCodec.Bands;
using WaveletCodec.Entropy;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Adaptive;

/// <summary>The untrained coder: hand-weighted contexts, and probabilities that it learns within a tile (format, section 6).</summary>
internal sealed unsafe class AdaptiveBandCoder(Arena arena, bool isLossless)
{
    private readonly AdaptiveStatistics statistics = new(arena);
    private readonly AdaptiveRun lanes = new(arena);
    private readonly Dictionary<Band, AdaptiveContexts[]> contextsByBand = [];

    public void Reset() => statistics.Reset();

    public void Code<TCoder, T>(ref TCoder coder, BlockFlags flags, Band band)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        if (TCoder.IsEncoder)
        {
            BlockEnergy.Mark<T>(band, DeadZone.BlockThreshold, isLossless ? 0 : DeadZone.LeastBlockEnergy);
        }

        flags.Code<TCoder, T>(ref coder, band);
        if (!contextsByBand.TryGetValue(band, out var contexts))
        {
            contextsByBand[band] = contexts = [new(arena, band, 0), new(arena, band, 1)];
        }

        float* quantized = band.Quantized, exact = TCoder.IsEncoder ? band.Exact : null;
        foreach (Run run in new RunOrder(band))
        {
            nint offset = band.Planes.Offset(run.Parity, run.Y);
            contexts[run.Parity].Classify<T>(quantized + offset, band, run, lanes);
            if (TCoder.IsEncoder)
            {
                DeadZone.Quantize<T>(exact + offset, run, lanes.Sizes, isLossless, lanes.Indices);
            }

            lanes.Code<TCoder, T>(ref coder, statistics, band, run, quantized + offset);
            if (coder.IsExhausted)
            {
                band.Discard(PlaneKind.Quantized, run.Y);
                return;
            }
        }
    }
}
