using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling;
using WaveletCodec.Perception;
using WaveletCodec.Quantization;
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
internal unsafe class TileEncoder(WaveletCoding coding, TileBands bands, TileModels models, Coefficients source, TileOutput? output = null)
{
    private readonly TileTuner? tuner = coding.CreateTuner(bands.Arena, source);
    private TileDecoder? decoder;

    public ITileWriter[] Writers { get; init; } = models.Writers();

    /// <summary>Tries each writer, and keeps the one that costs least in error and bits together.</summary>
    /// <param name="tile">The tile's area.</param>
    /// <param name="only">The writer to use, if that is decided.</param>
    /// <param name="mostBytes">The bytes past which the tile is of no use, and is left unfinished.</param>
    public CodedTile Encode(Region tile, int? only = null, long mostBytes = long.MaxValue)
    {
        sbyte[]?[] axes = Choose(tile);
        (int first, int last) = (only ?? 0, only ?? Writers.Length - 1);
        (CodedTile best, double leastCost) = (default, 0);
        for (int writer = first; writer <= last; writer++)
        {
            Writers[writer].Begin(coding.Layers, mostBytes);
            double error = Write(Writers[writer], axes, writer == last ? output : null, isMeasured: first < last && !coding.IsLossless);
            TileChunks chunks = Writers[writer].Finish();
            double cost = error + (DeadZone.Lambda * 8.0 * chunks.Length);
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

    /// <summary>Fills a level's bands from the source.</summary>
    protected virtual void Import(TileLevel level, ChannelGroup group, Matrix3 axes) => TileTransfer.Import(source, level, group, axes);

    // The step map, and the colour axes of each group that has any.
    private sbyte[]?[] Choose(Region tile)
    {
        bands.MoveTo(tile);
        sbyte[]?[] axes = tuner?.Choose(tile, bands.StepMap) ?? new sbyte[bands.Groups.Length][];
        tuner?.KeepLight(bands.StepMap, axes[0]);
        return axes;
    }

    // Returns the squared error in the detail bands, in the file's steps, if that is measured.
    private double Write(ITileWriter model, sbyte[]?[] chosenAxes, TileOutput? decoded, bool isMeasured)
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
            for (int number = coding.Levels; number > 0 && !model.IsTooLong; number--)
            {
                TileLevel level = WriteLevel(model, number, group, axes);
                foreach (Band band in isMeasured ? level.Of(group.Count) : [])
                {
                    error += SquaredDistance.Of(band.Exact, band.Plane(model.Result), band.Height * band.Planes.Stride) * model.StepFactor * model.StepFactor;
                }

                if (decoded is not null)
                {
                    bands.Export(level, model.Result, group, axes, decoded);
                }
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

    private TileLevel WriteLevel(ITileWriter model, int number, ChannelGroup group, Matrix3 axes)
    {
        TileLevel level = bands.StartLevel(number, model.StepFactor);
        Import(level, group, axes);
        foreach (Band band in level.Of(group.Count))
        {
            bands.StepMap?.Apply(band, band.Exact, level.Halvings, -1);
        }

        model.CodeLevel(level, group.Count, coding.LayerOf(number));
        if (number > 1)
        {
            bands.PassDown(level, group);
        }

        return level;
    }
}
