using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>One thread's memory for the bands of a tile, and the moves between them that encoder and decoder share.</summary>
internal sealed unsafe class TileBands
{
    private readonly Arena arena;
    private readonly Decomposition shape;
    private readonly Region largestTile;
    private readonly StepSizes steps;
    private readonly TileLevel lowpass;
    private readonly TileLevel?[] levels;
    private readonly TileTransfer transfer;

    public TileBands(Arena arena, WaveletCoding coding, Decomposition shape)
    {
        (this.arena, this.shape, largestTile, steps, Groups) = (arena, shape, coding.Tiles.Area(0), coding.Steps(shape), ChannelGroup.Of(coding.Layout));
        lowpass = new TileLevel(arena, shape, largestTile, coding.Levels, Groups[0].Count, isLowpass: true);
        (levels, transfer) = (new TileLevel?[coding.Levels + 1], new TileTransfer(arena, largestTile.Width));
        StepMap = coding.HasStepMap ? new StepMap(arena, largestTile.Width, largestTile.Height) : null;
    }

    public Arena Arena => arena;

    public ChannelGroup[] Groups { get; }

    public StepMap? StepMap { get; }

    public Region Area { get; private set; }

    public void MoveTo(Region tile)
    {
        Area = tile;
        StepMap?.Reset(tile);
    }

    /// <summary>The lowpass bands, cleared and with their steps.</summary>
    public TileLevel StartLowpass()
    {
        lowpass.MoveTo(Area);
        lowpass.Planes.Clear(PlaneKind.Quantized);
        foreach (Band band in lowpass.Bands)
        {
            band.Step = steps.Lowpass(band.Channel);
        }

        return lowpass;
    }

    /// <summary>A level's bands, cleared and with their steps.</summary>
    public TileLevel StartLevel(int number, float stepFactor)
    {
        TileLevel level = Level(number);
        foreach (Band band in level.Bands)
        {
            band.Step = steps.Detail(number, band.Channel, band.Index, stepFactor);
            band.Clear();
        }

        return level;
    }

    /// <summary>Makes a level's bands the parents of the next finer level's.</summary>
    public void PassDown(TileLevel level, ChannelGroup group)
    {
        TileLevel finer = Level(level.Level - 1);
        foreach (Band band in level.Of(group.Count))
        {
            band.CopyTo(finer.Bands[band.Channel, band.Index].Parent);
        }
    }

    public void ExportLowpass(ChannelGroup group, Matrix3 axes, TileOutput output) => transfer.Export(PlaneKind.Quantized, lowpass, group, axes, output.Coefficients);

    /// <summary>Turns a level's results into the transform's coefficients (format, section 5).</summary>
    public void Export(TileLevel level, PlaneKind result, ChannelGroup group, Matrix3 axes, TileOutput output)
    {
        if (level.Level <= output.Reduce)
        {
            return;
        }

        foreach (Band band in level.Of(group.Count))
        {
            StepMap?.Apply(band, band.Plane(result), level.Halvings, 1);
        }

        if (output.Finest is not null && level.Level == 1)
        {
            output.Finest.Pack(result, level, group, axes);
        }
        else
        {
            transfer.Export(result, level, group, axes, output.Coefficients);
        }
    }

    private TileLevel Level(int number)
    {
        TileLevel level = levels[number] ??= new TileLevel(arena, shape, largestTile, number, Groups[0].Count);
        level.MoveTo(Area);
        return level;
    }
}
