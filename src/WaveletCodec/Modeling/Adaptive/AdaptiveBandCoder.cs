using WaveletCodec.Entropy;
using WaveletCodec.Quantization;
using WaveletCodec.Tiles;

namespace WaveletCodec.Modeling.Adaptive;

/// <summary>The untrained coder: hand-weighted contexts, and probabilities that it learns within a tile.</summary>
internal sealed unsafe class AdaptiveBandCoder(Arena arena, bool isLossless) : IBandCoder
{
    private readonly AdaptiveStatistics statistics = new(arena);
    private readonly AdaptiveRun lanes = new(arena);
    private readonly Dictionary<Band, AdaptiveContexts[]> contextsByBand = [];

    public Content Result => Content.Quantized;

    public float StepFactor => 1;

    public bool NeedsLowpass => false;

    public void Reset() => statistics.Reset();

    public void Prepare<T>(Band band)
        where T : struct, IFloats<T> => BlockEnergy.Mark<T>(band, DeadZone.BlockThreshold, isLossless ? 0 : DeadZone.LeastBlockEnergy);

    public void Code<TCoder, T>(ref TCoder coder, Band band)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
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
                band.Discard(Result, run.Y);
                return;
            }
        }
    }
}
