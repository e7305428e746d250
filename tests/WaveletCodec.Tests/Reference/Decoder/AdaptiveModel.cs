namespace WaveletCodec.Tests.Reference;

/// <summary>Section 6: the adaptive model's probabilities, for one group of a tile.</summary>
internal sealed class AdaptiveModel
{
    private const int Sizes = 78;

    private readonly int[,,] zero = new int[3, Sizes, 3];
    private readonly int[,,] one = new int[3, Sizes, 3];
    private readonly Dictionary<(int Channel, int Band, int Parity, int Signs), int> sign = [];
    private readonly float[,][] table = new float[2, Sizes][];

    public AdaptiveModel()
    {
        for (int size = 0; size < Sizes; size++)
        {
            float mean = Arithmetic.Exp2((size + 0.5f) / 3) * (1f / 64) * 0.875f;
            for (int c = 0; c < 3; c++)
            {
                for (int balance = 0; balance < 3; balance++)
                {
                    zero[c, size, balance] = Math.Max(1024, (int)(RangeDecoder.Certain / (1 + 1.25f * mean)));
                    one[c, size, balance] = Math.Max(1024, (int)(RangeDecoder.Certain / (1.0625f + 0.875f * mean)));
                }
            }

            float m = mean / (1 << Shift(size)) + 0.25f, ratio = m / (m + 1.25f), tail = 1;
            table[0, size] = [.. Enumerable.Range(0, 16).Select(i => RangeDecoder.Edge(1 - (tail *= ratio), i))];
            table[1, size] = [.. table[0, size]];
        }
    }

    public void Read(RangeDecoder decoder, Band band)
    {
        AdaptiveContexts[] contexts = [new(band, 0), new(band, 1)];
        int c = band.C;
        foreach (var (y, parity, columns) in band.Runs())
        {
            var run = columns.Select(x => (X: x, Context: contexts[parity].At(x, y))).ToList();
            var notZero = run.FindAll(item => decoder.Adaptive(ref zero[c, item.Context.Size, item.Context.Balance], 6));

            List<(int X, int Size)> aboveOne = [];
            foreach (var (x, (size, balance, signs)) in notZero)
            {
                var key = (Math.Min(c, 1), band.Number, parity, signs);
                int probability = sign.GetValueOrDefault(key, RangeDecoder.Certain / 2);
                band.Results[x, y] = band.Quantized[x, y] = decoder.Adaptive(ref probability, 6) ? -1 : 1;
                sign[key] = probability;
                if (decoder.Adaptive(ref one[c, size, balance], 6))
                {
                    aboveOne.Add((x, size));
                }
            }

            foreach (var (x, size) in aboveOne)
            {
                band.Results[x, y] = band.Quantized[x, y] *= ReadMagnitude(decoder, table[Math.Min(c, 1), size], Shift(size));
            }
        }
    }

    private static int Shift(int size) => Math.Max(0, (size * 43 >> 7) - 7);

    private static int ReadMagnitude(RangeDecoder decoder, float[] edges, int shift)
    {
        int s = decoder.Symbol(edges);
        for (int i = 0; i < 16; i++)
        {
            edges[i] += (RangeDecoder.Edge(i >= s ? 1 : 0, i) - edges[i]) * (1f / 128);
        }

        if (s < 16)
        {
            return 2 + (s << shift) + decoder.Bits(shift);
        }

        return Math.Min(2 + (16 << shift) + decoder.Golomb(shift + 3), Mixture.LargestIndex);
    }
}
