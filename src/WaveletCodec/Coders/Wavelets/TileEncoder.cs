using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling;
using WaveletCodec.Perception;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>A tile's chunks, and which of the model's writers made them.</summary>
internal readonly record struct CodedTile(TileChunks Chunks, int Writer);

/// <summary>Turns a tile's coefficients into its chunks, in the order in which <see cref="TileDecoder"/> reads them. Each thread has its own.</summary>
/// <param name="coding">The picture's steps and model.</param>
/// <param name="bands">Memory for the tile.</param>
/// <param name="models">Makes the writers.</param>
/// <param name="source">The coefficients.</param>
/// <param name="output">If given, it ends up as a decoder would leave it. It may be the source.</param>
internal class TileEncoder(WaveletCoding coding, TileBands bands, TileModels models, Coefficients source, TileOutput? output = null)
{
    // The squared error, in steps, that one bit is worth.
    private const float Lambda = 0.13f;

    private readonly TileTuner? tuner = coding.CreateTuner(bands.Arena, source);
    private TileDecoder? decoder;

    public ITileWriter[] Writers { get; init; } = models.Writers();

    /// <summary>Tries each writer, and keeps the one that costs least in error and bits together.</summary>
    /// <param name="tile">The tile's area.</param>
    /// <param name="only">The writer to use, if that is decided.</param>
    /// <param name="isNeeded">Whether the file is still of use. If not, the tile gets no details.</param>
    public CodedTile Encode(Region tile, int? only = null, bool isNeeded = true)
    {
        sbyte[]?[] axes = Choose(tile);
        (int first, int last) = (only ?? 0, only ?? Writers.Length - 1);
        (CodedTile best, double leastCost) = (default, 0);
        for (int writer = first; writer <= last; writer++)
        {
            Writers[writer].Begin();
            double error = Write(Writers[writer], axes, isNeeded ? coding.Levels : 0, writer == last ? output : null, isMeasured: first < last && !coding.IsLossless);
            TileChunks chunks = Writers[writer].Finish();
            double cost = error + (Lambda * 8.0 * chunks.Length);
            bool isBest = writer == first || cost <= leastCost;
            (isBest ? best.Chunks : chunks)?.Dispose();
            (best, leastCost) = isBest ? (new(chunks, writer), cost) : (best, leastCost);
        }

        if (output is not null && best.Writer != last)
        {
            (decoder ??= new TileDecoder(coding, bands, models.Reader())).Decode(tile, best.Chunks, output);
        }

        return best;
    }

    /// <summary>Comes before a level is taken from the source.</summary>
    protected virtual void Prepare(int level, ChannelGroup group)
    {
    }

    // The step map, and the colour axes of each group that has any.
    private sbyte[]?[] Choose(Region tile)
    {
        bands.MoveTo(tile);
        sbyte[]?[] axes = tuner?.Choose(tile, bands.StepMap) ?? new sbyte[bands.Groups.Length][];
        tuner?.KeepLight(bands.StepMap, axes[0]);
        return axes;
    }

    // Returns the squared error in the detail bands, in the file's steps, if that is measured.
    private double Write(ITileWriter model, sbyte[]?[] chosenAxes, int levels, TileOutput? decoded, bool isMeasured)
    {
        if (bands.StepMap is { } map)
        {
            model.CodeStepMap(map);
        }

        double error = 0;
        foreach (var (group, chosen) in bands.Groups.Zip(chosenAxes))
        {
            Matrix3 axes = chosen is null ? Matrix3.Identity : model.CodeAxes(chosen);
            WriteLowpass(model, group, axes, decoded);
            for (int number = levels; number > 0; number--)
            {
                Prepare(number, group);
                LevelTask task = bands.Task(number, group, axes, decoded) with { Source = source, IsParent = number > 1, IsMeasured = isMeasured };
                error += model.CodeLevel(task);
                TileBands.Export(task, decoded);
            }
        }

        return error;
    }

    private void WriteLowpass(ITileWriter model, ChannelGroup group, Matrix3 axes, TileOutput? decoded)
    {
        TileLevel lowpass = bands.StartLowpass();
        TileTransfer.Import(source, lowpass, group, axes);
        model.CodeLowpass(lowpass, group.Count);
        if (decoded is not null)
        {
            bands.ExportLowpass(group, axes, decoded);
        }
    }
}
