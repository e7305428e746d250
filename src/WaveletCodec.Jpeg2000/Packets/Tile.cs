using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Packets;

/// <summary>A tile's division into components, resolutions and subbands (T.800, annex B), and how much of each is wanted.</summary>
internal sealed class Tile
{
    /// <param name="canvas">The image's geometry.</param>
    /// <param name="area">The tile on the reference grid.</param>
    /// <param name="parameters">What its headers say.</param>
    /// <param name="windows">The wanted samples of each component, after the reduction.</param>
    /// <param name="reduce">How many of the finest resolutions are not wanted. No component has fewer levels.</param>
    /// <param name="budget">Counts what is made for a file that is read.</param>
    public Tile(Canvas canvas, Area area, Parameters parameters, Area[] windows, int reduce, Budget? budget)
    {
        (Area, Parameters, Budget) = (area, parameters, budget);
        Components = new TileComponent[windows.Length];
        for (int index = 0; index < windows.Length; index++)
        {
            budget?.Charge(1024L * (parameters.Style(index).Levels + 1), "tiles");
            Components[index] = new(index, canvas.Components[index], canvas.Samples(index, area), parameters, windows[index], reduce);
        }
    }

    public Area Area { get; }

    public Parameters Parameters { get; }

    public Budget? Budget { get; }

    public TileComponent[] Components { get; }

    /// <summary>Where the wanted code-blocks' bytes lie. Entry 0 stands for none.</summary>
    public List<Contribution> Contributions { get; } = [default];
}

/// <summary>One component of a tile.</summary>
internal sealed class TileComponent
{
    public TileComponent(int index, Jpeg2000Component format, Area area, Parameters parameters, Area window, int reduce)
    {
        (Index, Format, Style, Quantization, RegionShift) = (index, format, parameters.Style(index), parameters.Quantization(index), parameters.RegionShift(index));
        Levels = new Level[Style.Levels + 1];
        Finest = Style.Levels - reduce;
        Window = window = window.Intersect(area.Reduce(reduce));
        for (int resolution = Style.Levels; resolution >= 0; resolution--)
        {
            // Each lifting step reaches one sample further.
            Area whole = area.Reduce(Style.Levels - resolution);
            Area wanted = resolution > Finest ? default : window.Grow(resolution == 0 ? 0 : Style.IsReversible ? 2 : 4).Intersect(whole);
            Levels[resolution] = new(this, resolution, whole, wanted);
            window = resolution > Finest ? window : wanted.IsEmpty ? default : wanted.Subband(BandKind.LL);
        }
    }

    public int Index { get; }

    public Jpeg2000Component Format { get; }

    public ComponentStyle Style { get; }

    public StepTable Quantization { get; }

    public int RegionShift { get; }

    /// <summary>The resolutions, coarsest first.</summary>
    public Level[] Levels { get; }

    /// <summary>The resolution that is wanted.</summary>
    public int Finest { get; }

    /// <summary>The samples of it that are wanted.</summary>
    public Area Window { get; }
}

/// <summary>One resolution of a tile's component: the lowpass band, or the three bands that double the resolution below.</summary>
internal sealed class Level
{
    public Level(TileComponent component, int resolution, Area area, Area window)
    {
        (Component, Resolution, Area, Window) = (component, resolution, area, window);
        PrecinctSize = component.Style.Precinct(resolution);
        PrecinctGrid = area.Cells(PrecinctSize);
        Bands = resolution == 0 ? [new(this, BandKind.LL)] : [new(this, BandKind.HL), new(this, BandKind.LH), new(this, BandKind.HH)];
    }

    public TileComponent Component { get; }

    public int Resolution { get; }

    /// <summary>The halving that made its bands, where 1 is the finest.</summary>
    public int Number => Math.Max(1, Component.Style.Levels + 1 - Math.Max(1, Resolution));

    public Area Area { get; }

    /// <summary>The wanted samples, with the margin that the filters need.</summary>
    public Area Window { get; }

    public Shifts PrecinctSize { get; }

    public Area PrecinctGrid { get; }

    public Band[] Bands { get; }

    /// <summary>The precincts that have had a packet with something in it, by their number in the grid.</summary>
    public Dictionary<long, PrecinctBand[]> Precincts { get; } = [];

    public bool IsWanted(long x, long y)
    {
        foreach (Band band in Bands)
        {
            if (band.Window.Cells(band.PrecinctSize).Contains(x, y))
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>A subband of a tile's component.</summary>
internal sealed class Band
{
    public Band(Level level, BandKind kind)
    {
        bool isLowpass = kind == BandKind.LL;
        (Level, Kind, Number) = (level, kind, isLowpass ? 0 : (3 * (level.Resolution - 1)) + (int)kind);
        Area = isLowpass ? level.Area : level.Area.Subband(kind);
        Window = isLowpass || level.Window.IsEmpty ? level.Window : level.Window.Subband(kind);
        PrecinctSize = isLowpass ? level.PrecinctSize : new(level.PrecinctSize.X - 1, level.PrecinctSize.Y - 1);
        Shifts block = level.Component.Style.Block;
        BlockSize = new(Math.Min(block.X, PrecinctSize.X), Math.Min(block.Y, PrecinctSize.Y));
        WantedBlocks = Window.Cells(BlockSize);
        Step = level.Component.Quantization.Step(Number).Value(StepSize.RangeBits(level.Component.Format.Depth, kind));
    }

    public Level Level { get; }

    public BandKind Kind { get; }

    /// <summary>Its place in the list of steps.</summary>
    public int Number { get; }

    public Area Area { get; }

    public Area Window { get; }

    public Shifts PrecinctSize { get; }

    public Shifts BlockSize { get; }

    public Area WantedBlocks { get; }

    public double Step { get; }

    /// <summary>Its place among its resolution's bands.</summary>
    public int Slot => Math.Max(0, (int)Kind - 1);

    /// <summary>The code-blocks of a precinct.</summary>
    public Area BlocksOf(long x, long y) => Area.Cell(x, y, PrecinctSize).Intersect(Area).Cells(BlockSize);

    /// <summary>What the packets have said about a code-block.</summary>
    public CodeBlock Block(long x, long y)
    {
        long precinct = Level.PrecinctGrid.IndexOf(x >> (PrecinctSize.X - BlockSize.X), y >> (PrecinctSize.Y - BlockSize.Y));
        return Level.Precincts.TryGetValue(precinct, out PrecinctBand[]? bands) ? bands[Slot].Blocks[bands[Slot].Grid.IndexOf(x, y)] : default;
    }
}
