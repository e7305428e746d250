using WaveletCodec.Coders.Predicted.Prediction;

namespace WaveletCodec.Coders.Predicted.Symbols;

/// <summary>
/// What a network's outputs mean for a run. A level is coded as an index, the count of steps from an origin. Where the distribution
/// is wide, a symbol stands for a power of two of indices, and raw bits tell them apart.
/// </summary>
internal readonly unsafe struct RunDistributions(Arena arena, int top, int bound)
{
    /// <summary>A decoder's batches may start at any lane, so a row has room for one more vector.</summary>
    public const int Row = PixelNetwork.Run + Kernel.Lanes;

    public const float LargestShape = 8;

    /// <summary>The range of a distribution's width, in steps, as a logarithm.</summary>
    public const float LeastLogWidth = -5, LargestLogWidth = 20;

    private const float PerOutput = 1f / PixelNetwork.OutputUnit, Reach = 3, LeastReach = 3, LogWidthInSymbols = 5;
    private const int Run = PixelNetwork.Run;

    private readonly float* rows = arena.Allocate<float>(((int)Part.LastIndex + 1) * Row);

    public int Top => top;

    public int Bound => bound;

    public int Step => (2 * bound) + 1;

    public ref float this[Part part, int lane] => ref rows[((int)part * Row) + lane];

    [MethodImpl(Kernel.Inline)]
    public Distribution<T> At<T>(nint lane)
        where T : struct, IFloats<T> => new(rows + lane);

    /// <summary>Takes the distributions from a network's outputs.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Fill<T>(short* outputs, float* predictions, float* scales, int count)
        where T : struct, IFloats<T>
    {
        T highestLevel = top, perStep = 1f / Step;
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            Distribution<T> lanes = At<T>(lane);
            T scale = T.Load(scales + lane);
            lanes.Set(Part.Mean, PortableMath.Clamp<T>(T.Load(predictions + lane) + (T.Load(outputs + lane) * PerOutput * scale), 0f, highestLevel));
            lanes.Set(Part.Slope, PortableMath.RoughLog2(scale * perStep) + (T.Load(outputs + Run + lane) * PerOutput));
            lanes.Set(Part.LowShape, PortableMath.Clamp<T>(T.Load(outputs + (2 * Run) + lane) * PerOutput, 0f, LargestShape));
            lanes.Set(Part.HighShape, PortableMath.Clamp<T>(T.Load(outputs + (3 * Run) + lane) * PerOutput, 0f, LargestShape));
        }

        Fill<T>(predictions, rows + ((int)Part.Mean * Row), rows + ((int)Part.Slope * Row), count);
    }

    /// <summary>Gives all later runs one shape, on both sides.</summary>
    public void FixShape(float shape)
    {
        new Span<float>(rows + ((int)Part.LowShape * Row), Row).Fill(shape);
        new Span<float>(rows + ((int)Part.HighShape * Row), Row).Fill(shape);
    }

    /// <summary>Places the distributions, given their means in levels and the logarithms of their widths in steps.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Fill<T>(float* predictions, float* means, float* logWidths, int count)
        where T : struct, IFloats<T>
    {
        (RunDistributions run, T highestLevel, T step, T slack) = (this, top, Step, bound);
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            Distribution<T> lanes = run.At<T>(lane);
            T mean = T.Load(means + lane), last = highestLevel, origin = 0f;
            if (run.Bound > 0)
            {
                // Later samples are predicted from this one, and a network's mean would feed its own errors back. So the steps start at the linear prediction.
                T centre = T.Floor(T.Load(predictions + lane) + 0.5f), below = T.Floor((slack - centre) / step);
                (origin, last) = (centre + (below * step), T.Floor((highestLevel + slack - centre) / step) - below);
                mean = (mean - origin) / step;
            }

            T logWidth = PortableMath.Clamp<T>(T.Load(logWidths + lane), LeastLogWidth, LargestLogWidth), shift = T.Max(T.Floor(logWidth) - LogWidthInSymbols, 0f);
            T density = RoughExp2(0f - shift), width = RoughExp2(logWidth - shift), reach = T.Floor(width * Reach) + LeastReach;
            mean = (mean + 0.5f) * density;
            lanes.Set(Part.Origin, origin);
            lanes.Set(Part.LastIndex, last);
            lanes.Set(Part.Density, density);
            lanes.Set(Part.Mean, mean);
            lanes.Set(Part.Slope, 1f / width);
            lanes.Set(Part.Lowest, T.Max(T.Floor(mean) - reach, 0f));
            lanes.Set(Part.Highest, T.Min(T.Floor(mean) + reach, T.Floor(last * density)));
        }
    }

    /// <summary>Leaves each gap one choice, its rounded prediction, which then costs nothing.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Settle<T>(int* gaps, float* predictions, int count)
        where T : struct, IFloats<T>
    {
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            Distribution<T> lanes = At<T>(lane);
            T gap = T.Load(gaps + lane), other = 1f - gap;
            lanes.Set(Part.Origin, T.IfLess(0f, gap, T.Floor(T.Load(predictions + lane) + 0.5f), lanes[Part.Origin]));
            lanes.Set(Part.Density, T.Max(lanes[Part.Density], gap));
            lanes.Set(Part.LastIndex, lanes[Part.LastIndex] * other);
            lanes.Set(Part.Mean, lanes[Part.Mean] * other);
            lanes.Set(Part.Lowest, lanes[Part.Lowest] * other);
            lanes.Set(Part.Highest, lanes[Part.Highest] * other);
        }
    }

    /// <summary>The inverse of <see cref="PortableMath.RoughLog2"/>, so that the errors of the two mostly cancel.</summary>
    [MethodImpl(Kernel.Inline)]
    private static T RoughExp2<T>(T power)
        where T : struct, IFloats<T> => T.NumberAsBits((power + 127f) * (1 << 23));
}
