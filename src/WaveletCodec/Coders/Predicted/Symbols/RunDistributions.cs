using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Networks;

namespace WaveletCodec.Coders.Predicted.Symbols;

/// <summary>
/// What a network's outputs mean for a run. A level is coded as an index, the count of steps from an origin. Where the distribution
/// is wide, a symbol stands for a power of two of indices, and raw bits tell them apart.
/// </summary>
internal sealed unsafe class RunDistributions(Arena arena, int top, int bound)
{
    public const float Bend = 0.25f, LightestTail = 4, HeaviestTail = 1f / 32;

    /// <summary>The range of a distribution's scale, in steps, as a logarithm.</summary>
    public const float LeastLogScale = -5, LargestLogScale = 20;

    private const float PerOutput = 1f / NetworkLayer.SumUnit, Reach = 14, LeastReach = 3;
    private const int Run = PixelNetwork.Run, Room = Run + Kernel.Lanes;

    public int Top => top;

    public int Bound => bound;

    public int Step { get; } = (2 * bound) + 1;

    /// <summary>The level of index 0.</summary>
    public float* Origins { get; } = arena.Allocate<float>(Room);

    /// <summary>The index that reaches the highest level.</summary>
    public float* LastIndices { get; } = arena.Allocate<float>(Room);

    /// <summary>One over the indices that a symbol stands for.</summary>
    public float* Densities { get; } = arena.Allocate<float>(Room);

    /// <summary>In symbols, where symbol <c>k</c> runs from <c>k</c> to <c>k + 1</c>.</summary>
    public float* Means { get; } = arena.Allocate<float>(Room);

    public float* Slopes { get; } = arena.Allocate<float>(Room);

    public float* LowTails { get; } = arena.Allocate<float>(Room);

    public float* HighTails { get; } = arena.Allocate<float>(Room);

    public float* Lowest { get; } = arena.Allocate<float>(Room);

    public float* Highest { get; } = arena.Allocate<float>(Room);

    [MethodImpl(Kernel.Hot)]
    public void Fill<T>(short* outputs, float* predictions, float* scales, int count)
        where T : struct, IFloats<T>
    {
        T highestLevel = top, step = Step, slack = bound, perStep = 1f / Step;
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            T scale = T.Load(scales + lane), last = highestLevel, origin = 0f;
            T mean = PortableMath.Clamp<T>(T.Load(predictions + lane) + (T.Load(outputs + lane) * PerOutput * scale), 0f, highestLevel);
            if (bound > 0)
            {
                T centre = T.Floor(mean + 0.5f), below = T.Floor((slack - centre) / step);
                (origin, last) = (centre + (below * step), T.Floor((highestLevel + slack - centre) / step) - below);
                (mean, scale) = ((mean - origin) * perStep, scale * perStep);
            }

            T logScale = PortableMath.Log2(scale) + (T.Load(outputs + Run + lane) * PerOutput);
            logScale = PortableMath.Clamp<T>(logScale, LeastLogScale, LargestLogScale);
            T shift = T.Max(T.Floor(logScale) - 1f, 0f), density = T.NumberAsBits((127f - shift) * (1 << 23));
            T slope = PortableMath.Exp2(shift - logScale), reach = T.Floor(Reach / slope) + LeastReach;
            mean = (mean + 0.5f) * density;
            origin.Store(Origins + lane);
            last.Store(LastIndices + lane);
            density.Store(Densities + lane);
            mean.Store(Means + lane);
            slope.Store(Slopes + lane);
            T.Max(T.Floor(mean) - reach, 0f).Store(Lowest + lane);
            T.Min(T.Floor(mean) + reach, T.Floor(last * density)).Store(Highest + lane);
            PortableMath.Clamp<T>(T.Load(outputs + (2 * Run) + lane) * PerOutput, HeaviestTail, LightestTail).Store(LowTails + lane);
            PortableMath.Clamp<T>(T.Load(outputs + (3 * Run) + lane) * PerOutput, HeaviestTail, LightestTail).Store(HighTails + lane);
        }
    }

    /// <summary>Leaves a place one choice, the given level, which then costs nothing.</summary>
    public void Settle(int lane, float level)
    {
        (Origins[lane], Densities[lane]) = (level, 1);
        LastIndices[lane] = Means[lane] = Lowest[lane] = Highest[lane] = 0;
    }
}
