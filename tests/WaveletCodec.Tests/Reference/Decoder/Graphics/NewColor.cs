using static WaveletCodec.Tests.Reference.Hashes;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 17, "A new colour".</summary>
internal sealed class NewColor(Decider decider, Colors colors, int size)
{
    private static readonly float[] Closeness = [4, 4, 2, 2, 1, 1, 1, 1];

    private readonly Dictionary<(int X, int Slot), int> misses = [];
    private readonly uint[] completions = new uint[1 << 14];
    private readonly float[][] f = Taps(_ => [0.25f, 0.25f, -0.375f, 0.125f, -0.0625f, -0.0625f, 0, 0]), k = Taps(_ => new float[8]);
    private readonly float[][] g = Taps(slot => slot == 0 ? new float[8] : [-0.6875f, -0.6875f, 0.375f, -0.125f, 0.0625f, 0.0625f, 0, 0]);
    private int novelty, history;

    public bool IsPhotographic(int recent) => novelty > 232 && recent % 16 == 15;

    public uint Read(Surroundings here, uint[] offered, int recent)
    {
        bool isHole = colors.HasHoles && ReadIsHole(here), isPhotographic = IsPhotographic(recent);
        novelty += (256 * Is(recent % 16 == 15) - novelty) >> 4;
        int[] samples = new int[colors.Channels];
        uint[] entries = [];
        uint? completion = null;
        Before? before = null;
        for (int order = isHole ? colors.FirstOfHole : 0; order < colors.Channels && completion is null; order++)
        {
            before = ReadSample(new(here, offered[0], recent, isPhotographic), order, before);
            samples[Channel(order)] = before.Sample;
            if (order == 0 && colors.Channels > 1 && !isPhotographic)
            {
                entries = [(Join(here.W + 1, before.Sample) * G) >> 18, ((uint)before.Sample * G) >> 18];
                completion = Complete(here, offered, recent, before, [.. entries.Select(entry => completions[entry]).Distinct()]);
            }
        }

        uint color = completion ?? colors.Name(samples) + (isHole ? Colors.Hole : 0);
        Array.ForEach(entries, entry => completions[entry] = color);
        return color;
    }

    private static float[][] Taps(Func<int, float[]> ofSlot) => [.. Enumerable.Range(0, 4).Select(ofSlot)];

    private static float Blend(float[] o, float[] p)
    {
        float[] a = [.. p.Select((value, i) => Closeness[i] / (MathF.Abs(value) + 2))], b = [.. p.Select((value, i) => a[i] * value)];
        float totalA = Total(i => a[i]), totalB = Total(i => b[i]), squares = Total(i => b[i] * p[i]) + totalA, det = totalA * squares - totalB * totalB;
        return det > 0 ? (Total(i => a[i] * o[i]) * squares - totalB * (Total(i => b[i] * o[i]) + totalA)) / det : 0;
    }

    private int Channel(int order) => colors.Lead == 1 && order < 2 ? 1 - order : order;

    private int Round(float v) => Arithmetic.Floor(Math.Clamp(v + 0.5f, colors.Min, colors.Max));

    private bool ReadIsHole(Surroundings here)
    {
        int holes = here.Neighbours.Select((color, i) => Is(color >= Colors.Hole) << i).Sum();
        decider.Ask(2, [.. Enumerable.Range(0, 16).Select(i => (long)holes % (1 << i))]);
        return decider.Decide(0, 64, 65);
    }

    private Before ReadSample(Pixel pixel, int order, Before? before)
    {
        var (here, firstOffered, recent, isPhotographic) = pixel;
        var (p, r, last, earlier, previous, soFar) = before ?? new(new float[8], new float[8], 0, 0, 0, 0);
        int channel = Channel(order), slot = Math.Min(order, 3);
        int[] n = [.. here.Neighbours.Select(color => colors.Sample(color, channel))];
        float centre = (n[0] + n[1]) * 0.5f;
        float[] o = [.. n.Select(sample => sample - centre)];
        int plain = before is null ? Math.Clamp(n[0] + n[1] - n[2], Math.Min(n[0], n[1]), Math.Max(n[0], n[1])) : Round(centre + Blend(o, p));
        float filtered = centre + Total(i => o[i] * f[slot][i] + p[i] * g[slot][i] + r[i] * k[slot][i]);
        var (guess, other, tapsLearn) = size > 0 && isPhotographic ? (Round(filtered), plain, true)
            : size == 2 ? (plain, Round(filtered), true) : (plain, before is null ? n[3] : previous, false);

        int activity = 2 * (Miss(-1) + Miss(0)) + Miss(1) + Miss(-2), contrast = Math.Abs(n[0] - n[2]) + Math.Abs(n[1] - n[2]) + Math.Abs(n[1] - n[3]);
        int mode = 2 * slot + Is(isPhotographic), extra = Math.Max(Length(colors.Max - colors.Min) - 8, 0);
        long exact = Join(soFar + mode, guess), after = 8 * Class(last) + mode;
        int[] m = [.. n.Select(sample => sample - guess)];
        uint[] c = [.. n.Select(sample => (uint)(sample >> (extra + 4)))];
        long[] contexts =
        [
            Join(Class(activity + (contrast >> 1), 1), 8 * Length(Math.Abs(last)) + mode), exact, Join(Class(m[0]), Class(m[1]), Class(m[3]), after),
            size == 1 && isPhotographic ? Join(last, earlier, mode) : Join(here.Corner, exact), Join(Class(other - guess, 1), Length(contrast) >> 1, mode),
            before is null ? Join(c[0] >> 1, c[1] >> 1, c[2] >> 1, c[3] >> 1, guess >> (extra + 3), mode) : Join(last, earlier, mode),
            Join(Class(colors.Sample(firstOffered, channel) - guess, 2), recent, mode),
            before is null ? Join(here.W, exact) : Join(previous - guess, Length(contrast) >> 1, mode),
            Join(here.Near, exact), Join(here.N, exact), Join(here.Left, exact), Join(m[0], m[1], m[2], 8 * last + mode),
            Join(Class(m[1]), Class(m[5]), Class(m[3]), after), Join(Class(m[0]), Class(m[4]), Class(m[2]), after),
            Join((int)((filtered - guess) * 4), Length(activity), mode), Join(c[0], c[1], c[3], soFar + mode),
        ];
        decider.Ask(4, contexts, isSlow: isPhotographic);
        int d = ReadDifference(guess, 592 + 16 * slot, 656 + 64 * mode + 4 * Math.Min(Length(contrast >> extra), 15)), result = guess + d;
        misses[(here.X, slot)] = Math.Abs(d);
        float e = (result - filtered) * 0.0625f / (Total(i => o[i] * o[i] + p[i] * p[i] + r[i] * r[i]) + 64);
        for (int i = 0; tapsLearn && i < 8; i++)
        {
            (f[slot][i], g[slot][i], k[slot][i]) = (f[slot][i] + o[i] * e, g[slot][i] + p[i] * e, k[slot][i] + r[i] * e);
        }

        return new([.. n.Select(sample => (float)(sample - result))], p, d, last, result, 8 * Join(soFar + 1, result));

        int Miss(int offset) => misses.GetValueOrDefault((here.X + offset, slot));
    }

    private int ReadDifference(int guess, int a, int b)
    {
        if (!decider.Decide(0, a, b + 2))
        {
            return 0;
        }

        bool isBelow = guess != colors.Min && (guess == colors.Max || decider.Decide(1, a + 1, b + 3));
        return isBelow ? -decider.Magnitude(1, a, b, guess - colors.Min) : decider.Magnitude(0, a, b, colors.Max - guess);
    }

    private uint? Complete(Surroundings here, uint[] offered, int recent, Before lead, uint[] choices)
    {
        foreach (uint c in choices.Where(c => colors.Sample(c, colors.Lead) == lead.Sample && !offered.Contains(c)))
        {
            int[] gap = [.. here.Neighbours.Select(neighbour => Math.Abs(Hue(neighbour) - Hue(c)))];
            int state = choices.Length == 1 ? 2 : Array.IndexOf(choices, c), fit = 4 * Length(Math.Min(gap[0], gap[1])) + state, miss = Length(Math.Abs(lead.Last));
            decider.Ask(3,
            [
                Join(state, history & 63), Join(fit, miss), Join(c, state), Join(fit, recent), Join(c, here.N), Join(c, here.W), Join(here.W, state), Join(here.N, state),
                .. Enumerable.Range(0, 8).Select(i => Join(Length(gap[i]), Length(gap[(i + 1) % 8]), miss >> 1)),
            ]);
            bool v = decider.Decide(0, 66, 67 + state);
            history = 2 * history + Is(v);
            if (v)
            {
                novelty -= novelty >> 4;
                return c;
            }
        }

        return null;

        int Hue(uint color) => colors.Sample(color, Channel(1)) - colors.Sample(color, Channel(0));
    }

    private sealed record Pixel(Surroundings Here, uint FirstOffered, int Recent, bool IsPhotographic);

    /// <summary>What one channel of a pixel leaves for the next.</summary>
    private sealed record Before(float[] P, float[] R, int Last, int Earlier, int Sample, uint SoFar);
}
