using WaveletCodec.Bands;
using WaveletCodec.Networks;

namespace WaveletCodec.Modeling.Format1;

/// <summary>
/// Computes a <see cref="FeatureSet"/> for one parity of one band. Everything is relative to a local scale, so that the same
/// small range of inputs serves every step and bit depth.
/// </summary>
internal sealed unsafe class FeatureKernel
{
    /// <summary>From one input's row to the next in the matrix that a network reads.</summary>
    public const int Stride = BlockMap.LongestRun * Kernel.Lanes;

    private const float LeastScale = 0.1875f, LeastMagnitude = 0.0625f, ParentWeight = 0.03125f, Ridge = 2;

    private readonly nint* offsets, nextRows;
    private readonly Group* groups;
    private readonly int* regressionLengths;
    private readonly int planeCount, groupCount, valueCount, regressionCount;
    private readonly float level, channel, step;

    public FeatureKernel(Arena arena, FeatureSet features, Band band, int parity, float stepInput)
    {
        (groupCount, valueCount, regressionCount) = (features.Magnitudes.Count, features.Values.Count, features.Regressions.Count);
        offsets = Tap.Offsets(arena, features.Taps, band, parity);
        nextRows = Tap.Offsets(arena, features.NextRows, band, parity);
        planeCount = features.NextRows.Length;
        groups = arena.Allocate<Group>(groupCount);
        regressionLengths = arena.Allocate<int>(regressionCount);
        for (int group = 0; group < groupCount; group++)
        {
            var (taps, weight) = features.Magnitudes[group];
            groups[group] = new Group(taps.Length, 1f / taps.Length, weight);
        }

        for (int fit = 0; fit < regressionCount; fit++)
        {
            regressionLengths[fit] = features.Regressions[fit].Known.Length;
        }

        (level, channel, step) = ((Math.Min(band.Level, 5) - 2) * 0.5f, band.Channel == 2 ? 1 : 0, stepInput);
    }

    /// <summary>Fills one column of <paramref name="inputs"/>, and one local scale, for each coefficient in a run of blocks.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Compute<T>(float* row, Band band, Run run, short* inputs, float* scales)
        where T : struct, IFloats<T>
    {
        float* means = Fence.Stack(stackalloc float[32 * Kernel.Lanes]);
        means += (-(nint)means & 63) / sizeof(float);
        float* parentRow = band.Parent.Row(run.Y >> 1);
        nint parentStride = band.Parent.Stride;
        T perStep = 1 / band.Step;
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            nint x = run.Place(lane);
            float* here = row + x;
            short* input = inputs + lane;
            nint* tap = offsets;
            for (int plane = 0; plane < planeCount; plane++)
            {
                Kernel.Prefetch(here + nextRows[plane]);
            }

            T parent = T.Abs(T.Load(parentRow + x)) * perStep, ring = Ring<T>(parentRow + x, parentStride) * perStep;
            T scale = ((parent + ring) * ParentWeight) + LeastScale;
            for (int group = 0; group < groupCount; group++)
            {
                T sum = T.Abs(T.Load(here + *tap));
                for (nint* end = tap++ + groups[group].Length; tap < end; tap++)
                {
                    sum += T.Abs(T.Load(here + *tap));
                }

                T mean = sum * groups[group].Share;
                mean.Store(means + (group * Kernel.Lanes));
                scale += mean * groups[group].Weight;
            }

            scale.Store(scales + lane);
            T logScale = PortableMath.RoughLog2(scale), perScale = NetworkLayer.InputUnit / 2f / scale;
            Put(LogRatio(parent, logScale), ref input);
            Put(LogRatio(ring, logScale), ref input);
            Put(T.Min(logScale, 6f) * (NetworkLayer.InputUnit / 2f), ref input);
            Put<T>(level * NetworkLayer.InputUnit, ref input);
            Put<T>(channel * NetworkLayer.InputUnit, ref input);
            Put<T>(step * NetworkLayer.InputUnit, ref input);
            for (int group = 0; group < groupCount; group++)
            {
                Put(LogRatio(T.Load(means + (group * Kernel.Lanes)), logScale), ref input);
            }

            for (nint* end = tap + valueCount; tap < end; tap++)
            {
                Put(T.Load(here + *tap) * perScale, ref input);
            }

            for (int fit = 0; fit < regressionCount; fit++)
            {
                T products = default, squares = Ridge;
                for (nint* end = tap + (2 * regressionLengths[fit]); tap < end; tap += 2)
                {
                    T guide = T.Load(here + tap[1]);
                    products += T.Load(here + tap[0]) * guide;
                    squares += guide * guide;
                }

                Put(products / squares * T.Load(here + *tap++) * (perScale + perScale), ref input);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Ring<T>(float* centre, nint stride)
        where T : struct, IFloats<T> =>
        (T.Abs(T.Load(centre - stride)) + T.Abs(T.Load(centre - 1)) + T.Abs(T.Load(centre + 1)) + T.Abs(T.Load(centre + stride))) * 0.25f;

    [MethodImpl(Kernel.Inline)]
    private static T LogRatio<T>(T mean, T logScale)
        where T : struct, IFloats<T> => (PortableMath.RoughLog2(mean + LeastMagnitude) - logScale) * (NetworkLayer.InputUnit / 2f);

    [MethodImpl(Kernel.Inline)]
    private static void Put<T>(T value, ref short* input)
        where T : struct, IFloats<T>
    {
        NetworkLayer.ClampInput(value).Store(input);
        input += Stride;
    }

    private readonly record struct Group(int Length, float Share, float Weight);
}
