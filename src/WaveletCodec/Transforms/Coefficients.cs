namespace WaveletCodec.Transforms;

/// <summary>The bands of all channels, between the transform and the tile coders. Only the latest rows are kept.</summary>
internal sealed class Coefficients
{
    /// <summary>The level whose lowpass image an <see cref="Overview"/> is.</summary>
    public const int OverviewLevel = 2;

    // A compact level's integers count in these parts at level 0. The finest level of an 8-bit picture then has twice the room that it needs.
    private const int CompactScale = 64;

    private readonly Plane[] lowpass;
    private readonly Plane[,,] details;
    private readonly NarrowPlane[,][] narrow;

    /// <param name="arena">Where the planes live.</param>
    /// <param name="shape">The bands.</param>
    /// <param name="windows">The area to hold at each level, from <see cref="Decomposition.Windows"/>.</param>
    /// <param name="reduce">How many of the finest levels to leave out.</param>
    /// <param name="imageRows">How many rows of the image the coders fill or take at once.</param>
    /// <param name="lateLevels">How many of the finest levels are filled only just before they are synthesized.</param>
    /// <param name="lateRows">How many rows of the image are synthesized at once, if there are such levels.</param>
    /// <param name="compactLevels">How many of the finest levels are rounded to 16 bits while they wait for an encoder, though they are made in floats.</param>
    public Coefficients(Arena arena, Decomposition shape, Region[] windows, int reduce, long imageRows, int lateLevels = 0, long lateRows = 0, int compactLevels = 0)
    {
        (Shape, Windows, IntegerLevels) = (shape, windows, Math.Max(shape.NarrowLevels, compactLevels));
        lowpass = new Plane[shape.Channels];
        details = new Plane[shape.Levels + 1, shape.Channels, shape.Bands];
        narrow = new NarrowPlane[IntegerLevels + 1, shape.Channels][];
        for (int channel = 0; channel < shape.Channels; channel++)
        {
            lowpass[channel] = new(arena, windows[shape.Levels], Kept(shape.Levels));
            for (int level = reduce + 1; level <= shape.Levels; level++)
            {
                Region window = windows[shape.Halvings(level)];
                long rows = level <= lateLevels ? (lateRows >> level) + (2 * shape.Filter.Reach) + 4 + 8 : Kept(shape.Halvings(level));
                if (level <= IntegerLevels)
                {
                    narrow[level, channel] = [new(arena, window, rows), new(arena, window, rows), new(arena, window, rows)];
                    continue;
                }

                for (int band = 0; band < shape.Bands; band++)
                {
                    details[level, channel, band] = new(arena, window, rows);
                }
            }
        }

        long Kept(int halvings) => ((imageRows + shape.Lag) >> halvings) + (2 * shape.Filter.Reach) + 4;
    }

    /// <summary>Holds every band whole.</summary>
    public Coefficients(Arena arena, Decomposition shape)
        : this(arena, shape, shape.Windows(shape.Image, 0), 0, shape.Image.Height)
    {
    }

    public Decomposition Shape { get; }

    public Region[] Windows { get; }

    /// <summary>How many of the finest levels are narrow or compact.</summary>
    public int IntegerLevels { get; }

    /// <summary>The first channels at a quarter of their size, which the analyzer keeps here if it is asked to.</summary>
    public Plane[]? Overview { get; private set; }

    /// <summary>Makes room for an overview of as many rows as the bands of its level have.</summary>
    public void KeepOverview(Arena arena, int channels) =>
        Overview = [.. Enumerable.Range(0, channels).Select(_ => new Plane(arena, Windows[OverviewLevel], Rows(OverviewLevel, 0, 0).KeptRows))];

    public Plane Lowpass(int channel) => lowpass[channel];

    /// <summary>A band of floats. <see cref="Rows"/> serves the levels of integers as well.</summary>
    public Plane Detail(int level, int channel, int band) => details[level, channel, band];

    public NarrowPlane[] NarrowBands(int level, int channel) => narrow[level, channel];

    public BandRows Rows(int level, int channel, int band) => level > IntegerLevels
        ? BandRows.Of(details[level, channel, band])
        : narrow[level, channel][band].Rows(level <= Shape.NarrowLevels ? NarrowScales.Band(Shape.Filter.Kind, level, band) : CompactScale >> level);
}
