using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 15: reads one group of a tile with model 4 or 5.</summary>
internal sealed class TabledModel(Header header, Steps steps, TileResults output, Plane[] grids) : ILaneModel
{
    private readonly TabledWeights weights = TabledWeights.Of(header);
    private readonly BlockFlags flags = new();
    private Plane[] lowpass = [.. grids.Select((grid, c) => Plane.Of(grid.Width, grid.Height, (x, y) => grid[x, y] * steps.OfLowpass(c)))];
    private Plane[][]? parents;

    public void Read(LaneDecoder decoder, int level, Plane[][] results)
    {
        lowpass = parents is null ? lowpass : [.. lowpass.Select((image, c) => Synthesis.Step(header, image, parents[c]))];
        float[] units = [.. results.Select(_ => 32f / (1 << (decoder.Bit(28672) ? 1 + (int)decoder.Bits(4) : 0)))];
        var bands = new Band[results.Length][];
        for (int c = 0; c < bands.Length; c++)
        {
            bands[c] = [.. results[c].Select((plane, b) => new Band(bands, c, b, new(plane.Width, plane.Height), steps.OfBand(level, c, b), parents?[c][b] ?? new(0, 0)))];
        }

        var planes = new TabledPlanes(
            [.. lowpass.Select((image, c) => new Slopes(image, (difference, x, y) => Inherited(difference, c, x, y)))],
            Each(band => new(band.Quantized.Width, band.Quantized.Height)),
            Each(band => new(band.Quantized.Width, band.Quantized.Height)),
            Each(band => Plane.Of(lowpass[0].Width, lowpass[0].Height, (x, y) => Inherited(band.Parent[x >> 1, y >> 1], band.C, x, y))));
        foreach (var band in bands.SelectMany(channel => channel))
        {
            flags.Read(decoder, band);
            ReadBand(decoder, level, band, planes, units[band.C], results[band.C][band.Number]);
        }

        parents = Each(band => Plane.Of(
            band.Quantized.Width, band.Quantized.Height, (x, y) => results[band.C][band.Number][x, y] * output.StepFactor(x, y, level, 1) * band.Step));

        Plane[][] Each(Func<Band, Plane> plane) => [.. bands.Select(channel => channel.Select(plane).ToArray())];
        float Inherited(float value, int c, int x, int y) => Network.Put(value * (output.StepFactor(x, y, level, -1) * (units[c] / bands[c][0].Step)));
    }

    private static long ReadPlace(LaneDecoder decoder, int symbol)
    {
        int n = 2;
        while (Math.Abs(symbol) == 7 && n < 24 && decoder.Bits(1) == 1)
        {
            n++;
        }

        return Math.Sign(symbol) * Math.Abs(symbol) switch { 5 => 5 + decoder.Bits(1), 6 => 7 + decoder.Bits(2), 7 => 7 + (1 << n) + decoder.Bits(n), var near => near };
    }

    private void ReadBand(LaneDecoder decoder, int level, Band band, TabledPlanes planes, float unit, Plane results)
    {
        bool isWide = header.IsLossless || header.Model == 5;
        TabledFeatures[] features = [new(band, 0, planes, isWide), new(band, 1, planes, isWide)];
        var (ifOddState, ifOddIndex) = header.IsLossless ? (0, 0) : header.Model == 5 ? (166, 121) : (33, 10);
        int[] states = new int[results.Width];
        foreach (var (y, parity, columns) in band.Runs())
        {
            var network = weights.Networks[(Math.Min(band.C, 1) * 3 + band.Number) * 2 + parity];
            var run = Array.ConvertAll(columns, x =>
            {
                states[x] = y % Band.BlockHeight == 0 && band.Active[x / Band.BlockWidth, y / Band.BlockHeight - 1] == 0 ? 0 : states[x];
                var (inputs, scale) = features[parity].At(x, y, level, header.Step * 255 / header.Range);
                var outlook = new Outlook(Array.ConvertAll(network.Run(inputs), value => value / 256f), scale / (4 * unit), states[x] % 2);
                return (X: x, Outlook: outlook, Symbol: ReadSymbol(decoder, outlook.Table));
            });
            foreach (var (x, outlook, symbol) in run)
            {
                long mirrored = outlook.Origin + (ReadPlace(decoder, symbol) << outlook.Shift) + decoder.Bits(outlook.Shift);
                float i = Flip(Math.Clamp(mirrored, -1 << 23, 1 << 23), outlook.Mean), quantized = Flip(Math.Max(Math.Abs(i) - states[x] % 2 * 0.5f, 0), i);
                results[x, y] = header.IsLossless ? i : quantized + outlook.Correction(i);
                band.Quantized[x, y] = Network.Put(quantized * unit);
                planes.Miss[band.C][band.Number][x, y] = Network.Put((quantized - outlook.Mean) * unit);
                planes.Expected[band.C][band.Number][x, y] = Network.Put(BitConverter.Int32BitsToSingle((int)((outlook.LogScale + 127) * (1 << 23))) * (2 * unit));
                states[x] = (states[x] >> 1) ^ ((states[x] & 1) * ifOddState) ^ (((int)i & 1) * ifOddIndex);
            }
        }
    }

    private int ReadSymbol(LaneDecoder decoder, int table)
    {
        int[] edges = weights.Tables[table];
        int symbol = Array.FindLastIndex(edges, edge => edge <= decoder.Slot);
        decoder.Take(edges[symbol], edges[symbol + 1] - edges[symbol]);
        return symbol - 7;
    }

    /// <summary>What a network's outputs say about a coefficient.</summary>
    private sealed class Outlook
    {
        private readonly float[] o;
        private readonly int q;

        public Outlook(float[] o, float s, int q)
        {
            (this.o, this.q, Mean, LogScale) = (o, q, Math.Clamp(o[0] * s, -1 << 22, 1 << 22), Math.Clamp(Rough(s) + o[1], -4, 20));
            int eighths = Floor(Math.Clamp(LogScale + o[7] * q, -4, 20) * 8);
            Shift = Math.Max((eighths + 4) >> 3, 0);
            float bins = Math.Abs(Mean) / (1 << Shift);
            int centre = bins < 1.5f ? 0 : Floor(bins), offset = bins < 1.5f ? Floor(MathF.Sqrt(bins) * 10.5f) : Floor(Math.Min((bins - centre) * 3, 2) + 13);
            int size = eighths + 32 - 8 * Math.Max(Shift - 1, 0), shape = Math.Clamp(Floor(o[2]), 0, 2);
            (Table, Origin) = (((offset * 3 + shape) * 44 + size) * 2 + q, (centre << Shift) - (1 << Shift >> 1));
        }

        public float Mean { get; }

        public float LogScale { get; }

        public int Shift { get; }

        public int Table { get; }

        public int Origin { get; }

        public float Correction(float i) => Math.Clamp((i > 0 ? o[5] : i < 0 ? -o[6] : o[3 + q]) * 0.25f, -0.375f, 0.375f);
    }
}
