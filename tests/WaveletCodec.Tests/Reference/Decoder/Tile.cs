using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 5: reads a tile, and puts its coefficients into those of the whole image.</summary>
internal sealed class Tile
{
    private static readonly int[] UsualAxes = [73, 90, -52, 73, 0, 104, 73, -90, -52];

    private readonly Header header;
    private readonly Area area;
    private readonly RangeDecoder[] layers;
    private readonly bool isLearned;
    private readonly Steps steps;
    private readonly Plane? stepMap;

    private Tile(Header header, Area area, RangeDecoder[] layers)
    {
        (this.header, this.area, this.layers) = (header, area, layers);
        isLearned = header.Model != 0 && layers[0].Bits(1) == 1;
        steps = new Steps(header, isLearned);
        stepMap = header.HasStepMap ? Grid.Read(layers[0], Up(area.Width, 5), Up(area.Height, 5)) : null;
    }

    /// <summary>Reads the layers up to the first that is lost (section 11).</summary>
    public static void Read(Header header, Area area, IEnumerable<byte[]?> chunks, Decomposition[] image)
    {
        RangeDecoder[] layers = [.. chunks.TakeWhile(chunk => chunk is not null).Select(chunk => new RangeDecoder(chunk!))];
        if (layers.Length == 0)
        {
            return;
        }

        var tile = new Tile(header, area, layers);
        foreach (int[] group in header.Groups)
        {
            tile.ReadGroup([.. group.Select(channel => image[channel])]);
        }
    }

    private void ReadGroup(Decomposition[] image)
    {
        int[] channels = [.. Enumerable.Range(0, image.Length)];
        float[]? axes = image.Length == 3 && !header.IsLossless ? ReadAxes() : null;
        var flags = new BlockFlags();
        var adaptive = new AdaptiveModel();

        Plane[] grids = [.. channels.Select(_ => Grid.Read(layers[0], Up(area.Width, header.Levels), Up(area.Height, header.Levels)))];
        Store(grids, [.. channels.Select(steps.OfLowpass)], axes, header.Levels, [.. image.Select(channel => channel.Lowpass)]);

        Plane[] lowpass = [.. grids.Select((grid, c) => Plane.Of(grid.Width, grid.Height, (x, y) => grid[x, y] * steps.OfLowpass(c)))];
        Decomposition[] quantized = [.. channels.Select(_ => new Decomposition(header, area.Width, area.Height))];
        Plane[][]? parents = null;
        for (int level = header.Levels; level >= 1 && LayerOf(level) < layers.Length; level--)
        {
            var bands = new Band[image.Length][];
            foreach (int c in channels)
            {
                bands[c] = [.. quantized[c][level].Select((plane, b) =>
                    new Band(bands, c, b, plane, steps.OfBand(level, c, b), parents?[c][b] ?? new(0, 0)))];
            }

            var learned = isLearned ? new LearnedModel(header, level, [.. channels.Select(c => new Slopes(lowpass[c], bands[c][0].Step))]) : null;
            var decoder = layers[LayerOf(level)];
            foreach (var band in bands.SelectMany(channel => channel))
            {
                flags.Read(decoder, band);
                if (learned is null)
                {
                    adaptive.Read(decoder, band);
                }
                else
                {
                    learned.Read(decoder, band);
                }
            }

            int halvings = header.IsPyramid ? level - 1 : level;
            for (int b = 0; b < bands[0].Length; b++)
            {
                Plane[] results = [.. bands.Select(channel => ApplyStepMap(channel[b].Results, halvings))];
                Store(results, [.. bands.Select(channel => channel[b].Step)], axes, halvings, [.. image.Select(channel => channel[level][b])]);
            }

            parents = [.. bands.Select(channel => channel.Select(band => band.Dequantized()).ToArray())];
            if (isLearned && level > 1)
            {
                lowpass = [.. channels.Select(c => Synthesis.Step(header, lowpass[c], parents[c]))];
            }
        }
    }

    private int LayerOf(int level) => Math.Max(0, header.Layers - level);

    private float[] ReadAxes()
    {
        int[] bytes = UsualAxes;
        if (layers[0].Bits(1) == 1)
        {
            bytes = [.. Enumerable.Range(0, 9).Select(_ => (sbyte)layers[0].Bits(8))];
        }

        return Array.ConvertAll(bytes, value => value / 127f);
    }

    private Plane ApplyStepMap(Plane results, int halvings)
    {
        if (stepMap is null || halvings >= 5)
        {
            return results;
        }

        int shift = 5 - halvings;
        return Plane.Of(results.Width, results.Height, (x, y) => results[x, y] * Exp2(Math.Clamp(stepMap[x >> shift, y >> shift], -16, 16) / 4));
    }

    private void Store(Plane[] results, float[] bandSteps, float[]? axes, int halvings, Plane[] image)
    {
        for (int r = 0; r < image.Length; r++)
        {
            image[r].Set(area.X >> halvings, area.Y >> halvings, results[r].Width, results[r].Height, (x, y) => axes is null
                ? results[r][x, y] * bandSteps[r]
                : Share(0, x, y) + Share(1, x, y) + Share(2, x, y));

            float Share(int c, int x, int y) => results[c][x, y] * (axes[3 * r + c] * bandSteps[c]);
        }
    }
}
