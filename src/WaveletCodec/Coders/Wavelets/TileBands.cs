using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Modeling;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>One thread's memory for a tile's lowpass band and step map, and the moves that encoder and decoder share.</summary>
internal sealed unsafe class TileBands
{
    private readonly Arena arena;
    private readonly Decomposition shape;
    private readonly Region largestTile;
    private readonly StepSizes steps;
    private readonly TileLevel lowpass;
    private readonly PackedLevel?[] packed;

    public TileBands(Arena arena, WaveletCoding coding, Decomposition shape)
    {
        (this.arena, this.shape, largestTile, steps, Groups) = (arena, shape, coding.Tiles.Area(0), coding.Steps(shape), ChannelGroup.Of(coding.Layout));
        lowpass = new TileLevel(arena, shape, largestTile, coding.Levels, Groups[0].Count, isLowpass: true);
        packed = new PackedLevel?[coding.Levels + 1];
        StepMap = coding.HasStepMap ? new StepMap(arena, largestTile.Width, largestTile.Height) : null;
    }

    public Arena Arena => arena;

    public ChannelGroup[] Groups { get; }

    public StepMap? StepMap { get; }

    public Region Area { get; private set; }

    /// <summary>Writes a coded level to the transform's coefficients, unless it is to stay packed.</summary>
    public static void Export(LevelTask task, TileOutput? output)
    {
        if (task.Output is { } level && output!.LateLevel(task.Level) is null)
        {
            level.Unpack(task.Group, level.Area, output.Coefficients);
        }
    }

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

    /// <summary>Turns the lowpass band's values into the transform's coefficients (format, section 5).</summary>
    public void ExportLowpass(ChannelGroup group, Matrix3 axes, TileOutput output)
    {
        Region area = lowpass.Area(0), wanted = area.Intersect(output.Coefficients.Lowpass(group.First).Area);
        for (int channel = 0; channel < group.Count; channel++)
        {
            Plane plane = output.Coefficients.Lowpass(group.First + channel);
            for (int y = wanted.Y; y < wanted.Bottom && wanted.Width > 0; y++)
            {
                Span<float> row = new(plane.At(wanted.X, y), wanted.Width);
                row.Clear();
                foreach (Band band in lowpass.Of(group.Count))
                {
                    float* values = band.Quantized;
                    float weight = axes[(3 * channel) + band.Channel] * band.Step;
                    for (int x = 0; x < row.Length; x++)
                    {
                        row[x] += values[band.Planes.Offset(wanted.X - area.X + x, y - area.Y)] * weight;
                    }
                }
            }
        }
    }

    /// <summary>A level to code, with an empty place for its results if the output wants them.</summary>
    public LevelTask Task(int level, ChannelGroup group, Matrix3 axes, TileOutput? output) =>
        new(Area, level, group, axes, steps, StepMap) { Output = output is null || level <= output.Reduce ? null : output.LateLevel(level) ?? Packed(level) };

    private PackedLevel Packed(int level)
    {
        PackedLevel results = packed[level] ??= new(arena, shape, largestTile, level);
        results.MoveTo(Area);
        return results;
    }
}
