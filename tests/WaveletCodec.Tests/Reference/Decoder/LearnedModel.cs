using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 7: reads the bands of one level with a learned model.</summary>
internal sealed class LearnedModel(Header header, int level, Slopes[] slopes)
{
    private readonly bool isBest = header.Model == 2;
    private readonly Network[] networks =
        Network.Load($"{(header.Model == 2 ? "best" : "balanced")}{(header.IsLossless ? "-lossless" : "")}.weights");

    public void Read(RangeDecoder decoder, Band band)
    {
        Features[] features = [new(band, 0, slopes, isBest), new(band, 1, slopes, isBest)];
        int[] states = new int[band.Quantized.Width];
        foreach (var (y, parity, columns) in band.Runs())
        {
            var network = networks[(Math.Min(band.C, 1) * 3 + band.Number) * 2 + parity];
            foreach (int x in columns)
            {
                if (y % Band.BlockHeight == 0 && band.Active[x / Band.BlockWidth, y / Band.BlockHeight - 1] == 0)
                {
                    states[x] = 0;
                }

                var (inputs, scale) = Inputs(band, features[parity], x, y);
                float[] outputs = Array.ConvertAll(network.Run(inputs), output => output / 512f);
                (band.Quantized[x, y], band.Results[x, y]) = ReadCoefficient(decoder, outputs, scale, ref states[x]);
            }
        }
    }

    private (int[] Inputs, float Scale) Inputs(Band band, Features features, int x, int y)
    {
        float parent = U(0, 0) * (1 / band.Step), ring = (U(0, -1) + U(-1, 0) + U(1, 0) + U(0, 1)) * 0.25f * (1 / band.Step);
        float scale = (parent + ring) * (1f / 32) + 0.1875f;
        List<float> means = [];
        foreach (var (places, weight) in features.Groups)
        {
            float sum = 0;
            foreach (var place in places)
            {
                sum += Math.Abs(place.From(x, y));
            }

            means.Add(sum * (1f / places.Length));
            scale += means[^1] * weight;
        }

        float per = 2048 / scale;
        List<float> inputs =
        [
            Ratio(parent), Ratio(ring), Math.Min(Rough(scale), 6) * 2048,
            (Math.Min(level, 5) - 2) * 2048, band.C == 2 ? 4096 : 0, Network.StepInput(header) * 4096,
            .. means.Select(Ratio),
            .. features.Values.Select(place => place.From(x, y) * per),
        ];
        foreach (var (known, guides, g) in features.Regressions)
        {
            float products = 0, squares = 2;
            for (int i = 0; i < known.Length; i++)
            {
                float guide = guides[i].From(x, y);
                products += known[i].From(x, y) * guide;
                squares += guide * guide;
            }

            inputs.Add(products / squares * g.From(x, y) * (per + per));
        }

        return ([.. inputs.Select(Network.Put)], scale);

        float U(int dx, int dy) => Math.Abs(band.Parent[(x >> 1) + dx, (y >> 1) + dy]);
        float Ratio(float m) => (Rough(m + 0.0625f) - Rough(scale)) * 2048;
    }

    private (float Quantized, float Result) ReadCoefficient(RangeDecoder decoder, float[] o, float scale, ref int state)
    {
        float half = state % 2 * 0.5f;
        float logScale = Math.Clamp(Rough(scale) + o[1], -6, 20), spread = Math.Clamp(o[2], 0, 5), weight = Logistic(o[3]);
        float dead = Math.Clamp(o[4 + state % 2] * 0.25f, -0.1875f, 2);
        float mean = Math.Clamp(o[0] * scale, -Mixture.LargestMean, Mixture.LargestMean);
        float i = new Mixture(mean, Exp2(-logScale), Exp2(-logScale - spread), weight, logScale + spread * weight, half, dead).ReadIndex(decoder);
        float m = Math.Max(Math.Abs(i) - half, 0);
        if (header.IsLossless)
        {
            return (i, i);
        }

        var (a, b) = isBest ? (33, 10) : (5, 2);
        state = (state >> 1) ^ ((state & 1) * a) ^ (((int)i & 1) * b);
        float result = m > 0 ? Flip(m + Math.Clamp(o[7] * 0.25f, -0.25f, 0.25f), i) : Math.Clamp(o[6] * 0.25f, -0.5f, 0.5f) * (1 - half);
        return (Flip(m, i), result);
    }
}
