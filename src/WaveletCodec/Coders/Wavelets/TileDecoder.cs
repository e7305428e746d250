using WaveletCodec.Color;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>Turns whatever chunks a tile has into its coefficients (format, section 5). Each thread has its own.</summary>
internal sealed class TileDecoder(WaveletCoding coding, TileBands bands, ITileReader model)
{
    public TileDecoder(Arena arena, WaveletCoding coding, Decomposition shape)
        : this(coding, new TileBands(arena, coding, shape), new TileModels(arena, coding, shape).Reader())
    {
    }

    public void Decode(Region tile, TileChunks chunks, TileOutput output)
    {
        bands.MoveTo(tile);
        model.Begin(chunks, coding.Layering.Needed(output.Reduce));
        if (bands.StepMap is { } map)
        {
            model.CodeStepMap(map);
        }

        // Groups follow each other in a chunk, so the levels that share layer 0 are all decoded, wanted or not.
        int finest = Math.Min(output.Reduce, coding.Layers - 1) + 1;
        foreach (ChannelGroup group in bands.Groups)
        {
            Matrix3 axes = group.Count == 3 && !coding.IsLossless ? model.CodeAxes(ColorRotation.Opponent) : Matrix3.Identity;
            model.CodeLowpass(bands.StartLowpass(), group.Count);
            bands.ExportLowpass(group, axes, output);
            for (int number = coding.Levels; number >= finest; number--)
            {
                LevelTask task = bands.Task(number, group, axes, output) with { IsParent = number > finest };
                model.CodeLevel(task);
                TileBands.Export(task, output);
            }
        }
    }
}
