namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16, "Diagonals" and "Reading a run".</summary>
internal sealed class PredictedChannel
{
    private readonly LaneDecoder decoder;
    private readonly Action<int, int, long> store;
    private readonly LinearFilter filter;
    private readonly ColorCounts? memory;

    public PredictedChannel(LaneDecoder decoder, ChannelHead head, PredictedChannel[] earlier, int number, Action<int, int, long> store)
    {
        (this.decoder, this.store, Head, Chain) = (decoder, store, head, [this, .. earlier]);
        (L, E, S, V, P, filter) = (new(head), new(head), new(head), new(head), new(head), new(this));
        memory = number is 1 or 2 && head.Model == 2 && Chain.All(channel => channel.Head.Top <= 255) ? new(this) : null;
    }

    public ChannelHead Head { get; }

    /// <summary>This channel, and then its earlier ones, the nearer first.</summary>
    public PredictedChannel[] Chain { get; }

    public SlantedPlane L { get; }

    public SlantedPlane E { get; }

    public SlantedPlane S { get; }

    public SlantedPlane V { get; }

    public SlantedPlane P { get; }

    public void ReadDiagonal(int d)
    {
        (int X, int Y)[] places = Head.Diagonal(d);
        float floor0 = 0.1875f * Head.Step;
        foreach (var at in places)
        {
            float sides = Size(-1, 0) + Size(0, -1);
            P[at] = filter.Predict(at);
            S[at] = (sides + sides + (Size(-1, -1) + Size(1, -1) + (Size(-2, 0) + Size(0, -2)))) * 0.125f + floor0;
            V[at] = S[at] * 0.25f + (V.At(at, -1, 0) + V.At(at, 1, -1)) * 0.375f;

            float Size(int i, int j) => MathF.Abs(E.At(at, i, j));
        }

        Array.ForEach([.. places.Chunk(128)], ReadRun);
        Array.ForEach(places, at => E[at] = Head.Gaps.ContainsKey(at) ? S[at] - floor0 : L[at] - P[at]);
        long[] words = Head.Shift > 0 ? ReadWords(Lengths(_ => Head.Shift)) : new long[places.Length];
        long[] v = [.. places.Select((at, i) => Math.Min(((long)L[at] << Head.Shift) + words[i], Head.Map.Last))];
        long[] extras = Head.Map.ExtraBits is { } extraBits ? ReadWords(Lengths(i => extraBits(v[i]))) : new long[places.Length];
        foreach (var (i, at) in places.Index().Where(entry => !Head.Gaps.ContainsKey(entry.Item)))
        {
            store(at.X, at.Y, Head.Map.Key(v[i], extras[i]));
        }

        filter.FitAfter(d);

        int[] Lengths(Func<int, int> length) => [.. places.Select((at, i) => Head.Gaps.ContainsKey(at) ? 0 : length(i))];
    }

    private long[] ReadWords(int[] lengths)
    {
        long[] lows = [.. lengths.Select(length => ReadLow(Math.Min(length, 15)))];
        return [.. lows.Select((low, i) => low + (decoder.Bits(Math.Max(lengths[i] - 15, 0)) << 15))];

        long ReadLow(int length)
        {
            if (length == 0)
            {
                decoder.Take(0, LaneDecoder.Slots);
            }

            return decoder.Bits(length);
        }
    }

    private void ReadRun((int X, int Y)[] run)
    {
        LevelDistribution[] distributions = [.. run.Select(at => new LevelDistribution(Head, P[at], Shaping.Of(this, at), Head.Gaps.ContainsKey(at)))];
        ColorCounts.Window[] windows = memory is { HasGivenUp: false } ? [.. run.Zip(distributions, memory.Open)] : [];
        bool usesEdges = windows.Length > 0 && memory!.IsAhead;
        int[] symbols = [.. distributions.Select((distribution, i) => ReadSymbol(distribution.Lowest, usesEdges ? windows[i].Start : distribution.Start))];
        foreach (var (window, s) in windows.Zip(symbols))
        {
            memory!.Learn(window, s);
        }

        symbols = [.. symbols.Zip(distributions, (s, distribution) =>
            s == distribution.Lowest && s > 0 ? s - (int)Math.Min(decoder.Number(), s)
            : s == distribution.Highest && s < distribution.LastSymbol ? s + (int)Math.Min(decoder.Number(), distribution.LastSymbol - s) : s)];
        long[] words = distributions.Any(distribution => distribution.K > 0) ? ReadWords([.. distributions.Select(distribution => distribution.K)]) : new long[run.Length];
        foreach (var (i, at) in run.Index())
        {
            L[at] = Math.Clamp(distributions[i].Origin + (float)((symbols[i] << distributions[i].K) + words[i]) * Head.Step, 0, Head.Top);
        }
    }

    private int ReadSymbol(int s, Func<int, int> start)
    {
        while (decoder.Slot >= start(s + 1))
        {
            s++;
        }

        decoder.Take(start(s), start(s + 1) - start(s));
        return s;
    }
}
