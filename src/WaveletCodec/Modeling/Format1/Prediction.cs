using WaveletCodec.Entropy;
using WaveletCodec.Networks;

namespace WaveletCodec.Modeling.Format1;

/// <summary>What a network's eight outputs say about each coefficient of a run.</summary>
internal readonly unsafe struct Prediction(Arena arena)
{
    public const int Outputs = 8;

    public const float LeastLogScale = -6, WidestSpread = 5, LeastDeadZone = -0.1875f, WidestDeadZone = 2, CorrectionUnit = 0.25f;

    private const int Stride = FeatureKernel.Stride;

    private readonly float* rows = arena.Allocate<float>(9 * Stride);

    public float* Mean => rows;

    public float* NarrowSlope => rows + Stride;

    public float* WideSlope => rows + (2 * Stride);

    public float* WideWeight => rows + (3 * Stride);

    /// <summary>A blend of the two logistics' scales.</summary>
    public float* LogScale => rows + (4 * Stride);

    /// <summary>Where a coefficient lies, on average, if it is quantized to zero.</summary>
    public float* ZeroValue => rows + (5 * Stride);

    /// <summary>How much further from zero than its quantized value any other lies.</summary>
    public float* Outward => rows + (6 * Stride);

    public float* DeadZone(int quantizer) => rows + ((7 + quantizer) * Stride);

    [MethodImpl(Kernel.Hot)]
    public void Fill<T>(short* outputs, float* scales, int count)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            short* output = outputs + lane;
            T scale = T.Load(scales + lane);
            T logScale = PortableMath.Clamp<T>(PortableMath.RoughLog2(scale) + Read<T>(output, 1), LeastLogScale, IndexBins.LargestLogScale);
            T spread = PortableMath.Clamp<T>(Read<T>(output, 2), 0f, WidestSpread), weight = PortableMath.Logistic(Read<T>(output, 3));
            PortableMath.Clamp<T>(Read<T>(output, 0) * scale, -IndexBins.LargestMean, IndexBins.LargestMean).Store(Mean + lane);
            PortableMath.Exp2(0f - logScale).Store(NarrowSlope + lane);
            PortableMath.Exp2(0f - logScale - spread).Store(WideSlope + lane);
            weight.Store(WideWeight + lane);
            (logScale + (spread * weight)).Store(LogScale + lane);
            PortableMath.Clamp<T>(Read<T>(output, 4) * CorrectionUnit, LeastDeadZone, WidestDeadZone).Store(DeadZone(0) + lane);
            PortableMath.Clamp<T>(Read<T>(output, 5) * CorrectionUnit, LeastDeadZone, WidestDeadZone).Store(DeadZone(1) + lane);
            PortableMath.Clamp<T>(Read<T>(output, 6) * CorrectionUnit, -0.5f, 0.5f).Store(ZeroValue + lane);
            PortableMath.Clamp<T>(Read<T>(output, 7) * CorrectionUnit, -0.25f, 0.25f).Store(Outward + lane);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Read<T>(short* outputs, int index)
        where T : struct, IFloats<T> => T.Load(outputs + (index * Stride)) * (1f / NetworkLayer.SumUnit);
}
