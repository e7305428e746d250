using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16, "Reading a run": the slots of one place's symbols.</summary>
internal sealed class LevelDistribution
{
    private readonly Shaping shaping;
    private readonly float width;

    public LevelDistribution(ChannelHead head, float p, Shaping shaping, bool isGap)
    {
        float mean = shaping.Mean, lastIndex = head.Top, c = MathF.Floor(p + 0.5f), w = Math.Clamp(shaping.LogWidth, -5, 20);
        this.shaping = shaping;
        if (isGap)
        {
            Origin = c;
            return;
        }

        if (head.Bound > 0)
        {
            float below = MathF.Floor((head.Bound - c) / head.Step);
            Origin = c + below * head.Step;
            (lastIndex, mean) = (MathF.Floor((head.Top + head.Bound - c) / head.Step) - below, (mean - Origin) / head.Step);
        }

        K = Math.Max(Floor(w) - 5, 0);
        width = BitConverter.Int32BitsToSingle((int)((w - K + 127) * (1 << 23)));
        (Centre, LastSymbol) = ((mean + 0.5f) / (1 << K), Floor(lastIndex / (1 << K)));
        int reach = Floor(width * 3) + 3;
        (Lowest, Highest) = (Math.Max(Floor(Centre) - reach, 0), Math.Min(Floor(Centre) + reach, LastSymbol));
    }

    public float Origin { get; }

    public int K { get; }

    public float Centre { get; }

    public int LastSymbol { get; }

    public int Lowest { get; }

    public int Highest { get; }

    public int Start(int s)
    {
        if (s <= Lowest || s > Highest)
        {
            return s <= Lowest ? 0 : 32768;
        }

        float d = MathF.Abs(s - Centre) * (1 / width), r = 1 + d + (s < Centre ? shaping.LowShape : shaping.HighShape) * d * d;
        int shared = 32767 - (Highest - Lowest), tail = Floor(shared / (1 + r * r * (r * r)));
        return (s < Centre ? tail : shared - tail) + s - Lowest;
    }
}
