namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16, "The colour memory".</summary>
internal sealed class ColorCounts(PredictedChannel channel)
{
    private readonly Dictionary<long, float> seen = [], expected = [];
    private long score, coded;

    public bool HasGivenUp => coded >= 1 << 16 && score < 0;

    public bool IsAhead => score > 1 << 29;

    public Window Open((int X, int Y) at, LevelDistribution plain)
    {
        int first = Arithmetic.Floor(plain.Centre) - 8, t = Math.Clamp(int.Log2(channel.Head.Width * channel.Head.Height) + 2, 12, 20);
        uint nearer = 256 * (uint)channel.Chain[1].L[at];
        long cell = Arithmetic.Floor(plain.Centre) + (channel.Chain.Length == 2 ? nearer : ((nearer + (uint)channel.Chain[2].L[at]) * 0x9E3779B1) >> (32 - t));
        int[] slots = [.. Enumerable.Range(first, 16).Select(s => plain.Start(s + 1) - plain.Start(s))], kept = new int[16];
        float[] sum = new float[16];
        for (int j = 0; j < 16; j++)
        {
            sum[j] = (j > 0 ? sum[j - 1] : 0) + slots[j] / 32768f * ((seen.GetValueOrDefault(cell + j) + 0.5f) / (expected.GetValueOrDefault(cell + j) + 0.5f));
            kept[j] = (j > 0 ? kept[j - 1] : plain.Start(first)) + Math.Min(slots[j], 1);
        }

        int[] edges = [plain.Start(first), .. kept.Select((own, j) => own + Arithmetic.Floor(sum[j] / sum[15] * (plain.Start(first + 16) - kept[15])))];
        return new(plain, first, cell, slots, edges);
    }

    public void Learn(Window window, int symbol)
    {
        coded++;
        for (int j = 0; j < 16; j++)
        {
            expected[window.Cell + j] = expected.GetValueOrDefault(window.Cell + j) + window.Slots[j] / 32768f;
            if (symbol == window.First + j)
            {
                seen[window.Cell + j] = seen.GetValueOrDefault(window.Cell + j) + 1;
                score += BitConverter.SingleToInt32Bits((float)(window.Edges[j + 1] - window.Edges[j]) / window.Slots[j]) - BitConverter.SingleToInt32Bits(1);
            }
        }
    }

    internal sealed record Window(LevelDistribution Plain, int First, long Cell, int[] Slots, int[] Edges)
    {
        public int Start(int s) => s >= First && s <= First + 16 ? Edges[s - First] : Plain.Start(s);
    }
}
