using WaveletCodec.Bands;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>
/// Turns the <see cref="Surroundings"/> of one parity of one band into a network's inputs, which are pairs of bytes (format, section 15).
/// All are relative to a local scale, so that the same small range serves every step and bit depth.
/// </summary>
internal sealed unsafe class InputKernel
{
    /// <summary>From one row to the next in all that holds something for each coefficient of a run.</summary>
    public const int Stride = BlockMap.LongestRun * Kernel.Lanes;

    /// <summary>The local scale counts in this many parts of a step.</summary>
    public const int ScaleUnit = 4 * ContextPlanes.Unit;

    /// <summary>The byte of an input that is zero, and how far an octave moves that of a logarithm.</summary>
    public const short Middle = 128, Octave = 16;

    /// <summary>The rows of scratch memory that it needs.</summary>
    public const int ScratchRows = 2 * MostRegressions;

    private const int MostRegressions = 16;
    private const short LeastScale = 24, LeastMagnitude = 2, LogOfOne = 127 * Octave, LogOfScaleUnit = LogOfOne + (7 * Octave);
    private const float Ridge = 2 * ContextPlanes.Unit * ContextPlanes.Unit;

    private readonly nint* taps, regressionTaps;
    private readonly Group* groups;
    private readonly int[] regressionLengths;
    private readonly int groupCount, valueCount;
    private readonly short level, channel, step;

    public InputKernel(Arena arena, Surroundings surroundings, ContextPlanes planes, Band band, int parity, float relativeStep)
    {
        (groupCount, valueCount) = (surroundings.Magnitudes.Count, surroundings.Values.Count);
        taps = Offsets([.. surroundings.Magnitudes.SelectMany(group => group.Taps), .. surroundings.Values]);
        regressionTaps = Offsets([.. surroundings.Regressions.SelectMany(fit => fit.Known.SelectMany((known, pair) => new[] { known, fit.Guides[pair] }).Append(fit.Guide))]);
        regressionLengths = [.. surroundings.Regressions.Select(fit => fit.Known.Length)];
        groups = arena.Allocate<Group>(groupCount);
        for (int group = 0; group < groupCount; group++)
        {
            int count = surroundings.Magnitudes[group].Taps.Length;
            int weight = (int)(surroundings.Magnitudes[group].Weight * (ScaleUnit / ContextPlanes.Unit) * 32768) / count;
            groups[group] = new Group(count, Twice(weight), Twice(LeastMagnitude * count), Twice(Log(count) - LogOfOne - (2 * Octave) - Middle));
        }

        (level, channel) = ((short)(Middle + ((Math.Min(band.Level, 5) - 2) * Octave)), (short)(Middle + (band.Channel == 2 ? 2 * Octave : 0)));
        step = (short)(Middle + Math.Clamp(Log(relativeStep) - LogOfOne, 2 * Octave, 7 * Octave) - (4 * Octave));

        nint* Offsets(Tap[] list) => arena.Copy<nint>(Array.ConvertAll(list, tap => planes.Offset(tap, band, parity)));

        static int Twice(int value) => (ushort)value * 0x10001;

        static int Log(float value) => BitConverter.SingleToInt32Bits(value) >> 19;
    }

    /// <summary>Fills one column of <paramref name="inputs"/>, and one local scale, for each coefficient of a run.</summary>
    public void Compute<T>(short* row, Run run, short* scratch, short* inputs, short* scales)
        where T : struct, IFloats<T>
    {
        if (regressionLengths.Length > 0)
        {
            Regress<T>(row, run, scratch);
        }

        // A block's sixteen columns of one parity fill no more than 256 bits.
        if (T.Count >= Floats256.Count)
        {
            Relate<Shorts256>(row, run.Blocks, scratch, inputs, scales);
        }
        else if (T.Count == Floats128.Count)
        {
            Relate<Shorts128>(row, run.Blocks, scratch, inputs, scales);
        }
        else
        {
            Relate<OneShort>(row, run.Blocks, scratch, inputs, scales);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Ratio<T>(short* sum, Group* group, T logScale)
        where T : struct, IShorts<T> => T.Load(sum).AddSaturated(T.Repeat(&group->Least)).Log() - logScale - T.Repeat(&group->Offset);

    [MethodImpl(Kernel.Inline)]
    private static T Values<T>(short* first, short* second, T perScale, T middle)
        where T : struct, IShorts<T> => T.Pair(middle.AddSaturated(T.Product(T.Load(first), perScale)), middle.AddSaturated(T.Product(T.Load(second), perScale)));

    [MethodImpl(Kernel.Hot)]
    private void Regress<T>(short* row, Run run, short* predictions)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            short* here = row + run.Place(lane), prediction = predictions + lane;
            nint* tap = regressionTaps;
            foreach (int length in regressionLengths)
            {
                T products = default, squares = Ridge;
                for (nint* end = tap + (2 * length); tap < end; tap += 2)
                {
                    T guide = T.Load(here + tap[1]);
                    products += T.Load(here + tap[0]) * guide;
                    squares += guide * guide;
                }

                ContextPlanes.Put((products + products) / squares * T.Load(here + *tap++), prediction);
                prediction += Stride;
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Relate<T>(short* row, ReadOnlySpan<int> blocks, short* predictions, short* inputs, short* scales)
        where T : struct, IShorts<T>
    {
        short* sums = predictions + (MostRegressions * Stride);
        T middle = T.Of(Middle), channelAndStep = T.Pair(T.Of(channel), T.Of(step)), levels = T.Of(level);
        Group* firstGroup = groups, lastGroup = groups + groupCount;
        for (nint lane = 0; lane < blocks.Length * Kernel.Lanes; lane += T.Count)
        {
            short* here = row + (blocks[(int)(lane >> 4)] * Kernel.Lanes) + (lane & (Kernel.Lanes - 1)), sum = sums, input = inputs + lane;
            nint* tap = taps;
            T scale = T.Of(LeastScale);
            for (Group* group = firstGroup; group < lastGroup; group++, sum += Kernel.Lanes)
            {
                T total = T.Load(here + *tap).Abs();
                for (nint* end = tap++ + group->Length; tap < end; tap++)
                {
                    total = total.AddSaturated(T.Load(here + *tap).Abs());
                }

                total.Store(sum);
                scale = scale.AddSaturated(T.Product(total, T.Repeat(&group->Weight)));
            }

            scale.Store(scales + lane);
            T logScale = scale.Log(), perScale = scale.Into(1 << 20);
            T.Pair(logScale - T.Of(LogOfScaleUnit - Middle), levels).Store(input);
            channelAndStep.Store(input += Stride);
            sum = sums;
            for (Group* group = firstGroup; group < lastGroup; group += 2, sum += 2 * Kernel.Lanes)
            {
                T.Pair(Ratio(sum, group, logScale), Ratio(sum + Kernel.Lanes, group + 1, logScale)).Store(input += Stride);
            }

            for (nint* end = tap + valueCount; tap < end; tap += 2)
            {
                Values(here + tap[0], here + tap[1], perScale, middle).Store(input += Stride);
            }

            for (short* prediction = predictions + lane, end = prediction + (regressionLengths.Length * Stride); prediction < end; prediction += 2 * Stride)
            {
                Values(prediction, prediction + Stride, perScale, middle).Store(input += Stride);
            }
        }
    }

    // All but the length are stored twice over. The offset turns the logarithm of a sum over a scale into the byte of a mean's.
    private struct Group(int length, int weight, int least, int offset)
    {
        public int Length = length, Weight = weight, Least = least, Offset = offset;
    }
}
