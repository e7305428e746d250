using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 5: reads a tile of models 0 to 2, and puts its coefficients into those of the whole image.</summary>
internal sealed class Tile
{
    private readonly Header header;
    private readonly Area area;
    private readonly RangeDecoder[] layers;
    private readonly bool isLearned;
    private readonly Steps steps;
    private readonly TileResults output;

    private Tile(Header header, Area area, RangeDecoder[] layers)
    {
        (this.header, this.area, this.layers) = (header, area, layers);
        isLearned = header.Model != 0 && layers[0].Bits(1) == 1;
        steps = new Steps(header, isLearned);
        output = new(header, area, steps, header.HasStepMap ? Grid.Read(layers[0], Up(area.Width, 5), Up(area.Height, 5)) : null);
    }

    /// <summary>Takes the layers before the first that is lost.</summary>
    public static void Read(Header header, Area area, byte[][] chunks, Decomposition[] image)
    {
        var tile = new Tile(header, area, [.. chunks.Select(chunk => new RangeDecoder(chunk))]);
        foreach (int[] group in header.Groups)
        {
            tile.ReadGroup([.. group.Select(channel => image[channel])]);
        }
    }

    private void ReadGroup(Decomposition[] image)
    {
        int[] channels = [.. Enumerable.Range(0, image.Length)];
        float[]? axes = image.Length == 3 && !header.IsLossless ? TileResults.ReadAxes(layers[0].Bits) : null;
        var flags = new BlockFlags();
        var adaptive = new AdaptiveModel();

        Plane[] grids = [.. channels.Select(_ => Grid.Read(layers[0], Up(area.Width, header.Levels), Up(area.Height, header.Levels)))];
        output.StoreLowpass(grids, axes, image);

        Plane[] lowpass = [.. grids.Select((grid, c) => Plane.Of(grid.Width, grid.Height, (x, y) => grid[x, y] * steps.OfLowpass(c)))];
        Decomposition[] quantized = [.. channels.Select(_ => new Decomposition(header, area.Width, area.Height))];
        Plane[][]? parents = null;
        for (int level = header.Levels; level >= 1 && header.LayerOf(level) < layers.Length; level--)
        {
            var bands = new Band[image.Length][];
            foreach (int c in channels)
            {
                bands[c] = [.. quantized[c][level].Select((plane, b) =>
                    new Band(bands, c, b, plane, steps.OfBand(level, c, b), parents?[c][b] ?? new(0, 0)))];
            }

            var learned = isLearned ? new LearnedModel(header, level, [.. channels.Select(c => new Slopes(lowpass[c], bands[c][0].Step))]) : null;
            var decoder = layers[header.LayerOf(level)];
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

            output.StoreLevel(level, [.. bands.Select(channel => channel.Select(band => band.Results).ToArray())], axes, image);
            parents = [.. bands.Select(channel => channel.Select(band => band.Dequantized()).ToArray())];
            if (isLearned && level > 1)
            {
                lowpass = [.. channels.Select(c => Synthesis.Step(header, lowpass[c], parents[c]))];
            }
        }
    }
}
