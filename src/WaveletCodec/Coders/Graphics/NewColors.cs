using System.Numerics;
using System.Runtime.Intrinsics;
using WaveletCodec.Entropy;
using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>Codes a colour that no candidate gave, channel by channel, as differences from predictions.</summary>
internal sealed unsafe class NewColors<TCoder, TModel>
    where TCoder : struct, IRangeCoder
    where TModel : struct, IGraphicsModel
{
    private const Question Sample = Question.Sample;

    // Channels after the fourth share its statistics.
    private const int Slots = 4;

    private readonly Decisions<TCoder, TModel> decisions;
    private readonly Completions<TCoder, TModel> completions;
    private readonly Palette palette;
    private readonly SourceRow? source;
    private readonly int* samples;
    private readonly float* taps;
    private readonly int extraBits;

    // The size of the latest difference in each column and slot.
    private readonly ushort* errors;

    // How many of the latest new colours came right after another, and were not a completion either, in 256ths.
    private int novelty;

    public NewColors(Arena arena, Decisions<TCoder, TModel> decisions, Palette palette, int width, SourceRow? source)
    {
        (this.decisions, this.palette, this.source, completions) = (decisions, palette, source, new(arena, decisions, palette, source));
        samples = arena.Allocate<int>(palette.Channels);
        errors = arena.Allocate<ushort>(Slots * (width + 3L)) + (2 * Slots);
        taps = arena.Allocate<float>(Slots * SamplePredictor.Taps);
        extraBits = Math.Max(0, (int)Length(palette.Highest - palette.Lowest) - 8);
        for (int slot = 0; slot < Slots; slot++)
        {
            SamplePredictor.Start(taps + (slot * SamplePredictor.Taps), isGuided: slot > 0);
        }
    }

    /// <summary>Whether the scan is in a photograph. Elsewhere a plainer prediction does better, as it is the same wherever a letter repeats.</summary>
    [MethodImpl(Kernel.Inline)]
    public bool IsPhotographic(uint recent) => (novelty > 232) & ((recent & 15) == 15);

    [MethodImpl(Kernel.Hot)]
    public uint Code(int x, in Clues clues)
    {
        bool isHole = palette.Holes != Holes.None && CodeIsHole(x, clues);
        bool isPhotographic = IsPhotographic(clues.Recent), isFiltered = !TModel.IsSmall && isPhotographic;
        decisions.Pace = isPhotographic ? Decisions<TCoder, TModel>.SlowPace : Decisions<TCoder, TModel>.UsualPace;
        int start = isHole ? palette.FirstOfHole : 0, lastError = 0, errorBefore = 0, lastSample = 0;
        novelty += (((int)Is((clues.Recent & 15) == 15) * 256) - novelty) >> 4;
        Vector256<float> previous = default, earlier = default;
        uint soFar = 0;
        for (int order = start; order < palette.Channels; order++)
        {
            int channel = order < 2 ? order ^ palette.Lead : order, slot = Math.Min(order, Slots - 1);
            var near = palette.Samples(clues.Neighbours, channel);
            int west = near[0], north = near[1], northWest = near[2], northEast = near[3];
            var values = Vector256.ConvertToSingle(near);
            float centre = (west + north) * 0.5f, filtered = 0;
            var own = values - Vector256.Create(centre);
            int plain = order > start ? Round(centre + SamplePredictor.Blend(own, previous)) : Median(west, north, northWest);
            int predicted = plain, other = northEast;
            float* filter = taps + (slot * SamplePredictor.Taps);
            if (TModel.IsLarge || isFiltered)
            {
                filtered = centre + SamplePredictor.Filter(filter, own, previous, earlier);
                (predicted, other) = isFiltered ? (Round(filtered), plain) : (plain, Round(filtered));
            }
            else if (order > start)
            {
                other = lastSample;
            }

            ushort* error = errors + (Slots * (nint)x) + slot;
            int activity = (2 * (error[-Slots] + error[0])) + error[Slots] + error[-2 * Slots];
            int contrast = Size(west - northWest) + Size(north - northWest) + Size(north - northEast);
            uint mode = (uint)(2 * slot) + Is(isPhotographic), exact = Join(soFar + mode, (uint)predicted), last = (Class(lastError) * 8) + mode;
            decisions.Set(Sample, 0, Join(Class(activity + (contrast >> 1), 1), (Length(Size(lastError)) * 8) + mode));
            decisions.Set(Sample, 1, exact);
            decisions.Set(Sample, 2, Join(Class(west - predicted), Class(north - predicted), Class(northEast - predicted), last));
            if (!TModel.IsSmall)
            {
                decisions.Set(Sample, 3, isFiltered && !TModel.IsLarge ? Join((uint)lastError, (uint)errorBefore, mode) : Join(clues.Corner, exact));
                decisions.Set(Sample, 4, Join(Class(other - predicted, 1), Length(contrast) >> 1, mode));
            }

            if (TModel.IsLarge)
            {
                Vector256<uint> coarse = (near >> (extraBits + 4)).AsUInt32(), coarser = coarse >> 1;
                int guess = palette.Sample(clues.Candidates[BitOperations.TrailingZeroCount(clues.Offered)], channel);
                uint shades = Join(Join(coarser[0], coarser[1], coarser[2]), coarser[3], (uint)(predicted >> (extraBits + 3)));
                decisions.Set(Sample, 5, Join(order == start ? shades : Join((uint)lastError, (uint)errorBefore), mode));
                decisions.Set(Sample, 6, Join(Class(guess - predicted, 2), clues.Recent, mode));
                decisions.Set(Sample, 7, order == start ? Join(clues.Neighbours[0], exact) : Join((uint)(lastSample - predicted), Length(contrast) >> 1, mode));
                decisions.Set(Sample, 8, Join(clues.Near, exact));
                decisions.Set(Sample, 9, Join(clues.Neighbours[1], exact));
                decisions.Set(Sample, 10, Join(clues.Left, exact));
                decisions.Set(Sample, 11, Join((uint)(west - predicted), (uint)(north - predicted), (uint)(northWest - predicted), (uint)(8 * lastError) + mode));
                decisions.Set(Sample, 12, Join(Class(north - predicted), Class(near[5] - predicted), Class(northEast - predicted), last));
                decisions.Set(Sample, 13, Join(Class(west - predicted), Class(near[4] - predicted), Class(northWest - predicted), last));
                decisions.Set(Sample, 14, Join((uint)(int)((filtered - predicted) * 4), Length(activity), mode));
                decisions.Set(Sample, 15, Join(coarse[0], coarse[1], coarse[3], soFar + mode));
            }

            int byContrast = WeightSets.SampleByContrast + (int)(mode * 64) + (4 * (int)Math.Min(Length(contrast >> extraBits), 15));
            int difference = CodeDifference(predicted, WeightSets.Sample + (16 * slot), byContrast, TCoder.IsEncoder ? source!.Sample(x, channel, predicted) - predicted : 0);
            int sample = samples[channel] = predicted + difference;
            *error = (ushort)Size(difference);
            if (TModel.IsLarge || isFiltered)
            {
                SamplePredictor.Train(filter, own, previous, earlier, sample - filtered);
            }

            if (order == 0 && palette.Channels > 1 && !isPhotographic && completions.TryCode(x, clues, sample, difference, out uint completion))
            {
                novelty -= novelty >> 4;
                return completions.Learn(completion);
            }

            (earlier, previous) = (previous, values - Vector256.Create((float)sample));
            (errorBefore, lastError, lastSample, soFar) = (lastError, difference, sample, Join(soFar + 1, (uint)sample) * 8);
        }

        decisions.Pace = Decisions<TCoder, TModel>.UsualPace;
        uint color = palette.Color(samples);
        return isHole ? color | Palette.Hole : isPhotographic ? color : completions.Learn(color);
    }

    [MethodImpl(Kernel.Inline)]
    private static int Median(int west, int north, int northWest)
    {
        var (a, b) = (Vector128.CreateScalarUnsafe(west), Vector128.CreateScalarUnsafe(north));
        return Vector128.Min(Vector128.Max(a + b - Vector128.CreateScalarUnsafe(northWest), Vector128.Min(a, b)), Vector128.Max(a, b)).ToScalar();
    }

    [MethodImpl(Kernel.Inline)]
    private int CodeDifference(int predicted, int sets, int secondSets, int difference)
    {
        if (decisions.Code(0, sets, secondSets + 2, (int)Is(difference != 0)) == 0)
        {
            return 0;
        }

        int below = predicted - palette.Lowest, above = palette.Highest - predicted;
        int isBelow = below == 0 ? 0 : above == 0 ? 1 : decisions.Code(1, sets + 1, secondSets + 3, (int)Is(difference < 0));
        int size = decisions.Magnitude((uint)isBelow, sets, secondSets, above + ((below - above) & -isBelow), Size(difference));
        return (size ^ -isBelow) + isBelow;
    }

    private bool CodeIsHole(int x, in Clues clues)
    {
        for (int lane = 0; lane < TModel.Contexts; lane++)
        {
            decisions.Set(Question.Hole, lane, clues.Neighbours.ExtractMostSignificantBits() & ((1u << lane) - 1));
        }

        new Span<int>(samples, palette.Channels).Clear();
        return decisions.Code(0, WeightSets.Hole, WeightSets.Hole + 1, (int)Is(TCoder.IsEncoder && source!.IsHole(x))) != 0;
    }

    [MethodImpl(Kernel.Inline)]
    private int Round(float value) => float.ConvertToIntegerNative<int>(MathF.Floor(float.MinNative(float.MaxNative(value + 0.5f, palette.Lowest), palette.Highest)));
}
