using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Reads the detail bands of one group of a tile, from the coarsest level to the finest.</summary>
internal interface ILaneModel
{
    /// <summary>Fills a level's results, which are given by channel and then by band.</summary>
    void Read(LaneDecoder decoder, int level, Plane[][] results);
}

/// <summary>Section 13: reads a tile of the models from 3 on, and puts its coefficients into those of the whole image.</summary>
internal sealed class LaneTile
{
    private readonly Header header;
    private readonly Area area;
    private readonly LaneDecoder[] layers;
    private readonly bool isLearned;
    private readonly Steps steps;
    private readonly TileResults output;

    private LaneTile(Header header, Area area, LaneDecoder[] layers)
    {
        (this.header, this.area, this.layers) = (header, area, layers);
        var first = layers.ElementAtOrDefault(header.Levels == 0 ? header.Layers - 1 : header.LayerOf(header.Levels));
        isLearned = header.Model != 3 && first?.Bits(1) == 1;
        steps = new Steps(header, isLearned);
        output = new(header, area, steps, header.HasStepMap && first is not null ? LaneGrid.Read(Up(area.Width, 5), Up(area.Height, 5), first, []) : null);
    }

    /// <summary>Takes the layers before the first that is lost.</summary>
    public static void Read(Header header, Area area, byte[][] chunks, Decomposition[] image)
    {
        var tile = new LaneTile(header, area, [.. chunks.Select(chunk => new LaneDecoder(chunk))]);
        foreach (int[] group in header.Groups)
        {
            tile.ReadGroup([.. group.Select(channel => image[channel])]);
        }
    }

    private void ReadGroup(Decomposition[] image)
    {
        float[]? axes = image.Length == 3 && !header.IsLossless ? TileResults.ReadAxes(n => (int)layers[0].Bits(n)) : null;
        LaneDecoder?[] refinements = [.. Enumerable.Range(1, Math.Max(0, header.Layers - 1 - header.Levels)).Select(layer => layers.ElementAtOrDefault(layer))];
        Plane[] grids = [.. image.Select(_ => LaneGrid.Read(Up(area.Width, header.Levels), Up(area.Height, header.Levels), layers[0], refinements))];
        output.StoreLowpass(grids, axes, image);

        ILaneModel model = isLearned ? new TabledModel(header, steps, output, grids) : new QuadModel();
        Decomposition[] results = [.. image.Select(_ => new Decomposition(header, area.Width, area.Height))];
        for (int level = header.Levels; level >= 1 && header.LayerOf(level) < layers.Length; level--)
        {
            Plane[][] bands = [.. results.Select(channel => channel[level])];
            model.Read(layers[header.LayerOf(level)], level, bands);
            output.StoreLevel(level, bands, axes, image);
        }
    }
}
