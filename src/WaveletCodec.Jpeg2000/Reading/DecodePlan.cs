using WaveletCodec.Jpeg2000.Boxes;
using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>Which samples of each component a decode needs, for the region and the size that were asked for.</summary>
internal sealed class DecodePlan
{
    public DecodePlan(OpenFile file, DecodeOptions options, int? layers)
    {
        (File, Options, Layers) = (file, options, Argument.InRange(layers ?? int.MaxValue, 1, int.MaxValue, nameof(layers)));
        if (options.Page > 0)
        {
            throw new ArgumentException("A JPEG 2000 file has only one page.");
        }

        Area whole = Picture.Area;
        Region region = whole.IsEmpty ? default : options.RegionIn(whole.Width, whole.Height);
        Area area = new(whole.Left + region.X, whole.Top + region.Y, whole.Left + region.Right, whole.Top + region.Bottom);
        Directory = new(file.Source, file.Header, file.Wrapper.Codestream.End);
        Reduce = options.Reduce == 0 ? 0 : Math.Min(options.Reduce, FewestLevels());
        Output = Nearest(area.Cells(new(options.Reduce, options.Reduce)), whole.Reduce(options.Reduce));
        if (Output.IsEmpty && !whole.IsEmpty)
        {
            throw new ArgumentException($"No pixel of the image is left after {options.Reduce} halvings.");
        }

        Decoded = new Area(Output.Left << Averaged, Output.Top << Averaged, Output.Right << Averaged, Output.Bottom << Averaged).Intersect(whole.Reduce(Reduce));
        Windows = new Area[Canvas.Components.Length];
        for (int component = 0; component < Windows.Length; component++)
        {
            var (across, down) = Spacing(component);
            Area covering = Decoded.Subsample(across, down) with { Left = Decoded.Left / across, Top = Decoded.Top / down };
            Windows[component] = Nearest(covering, Canvas.Samples(component, Canvas.Image).Reduce(Reduce));
        }
    }

    public OpenFile File { get; }

    public DecodeOptions Options { get; }

    public int Layers { get; }

    public MemoryBudget Memory => field ??= new(Options.Limits.MaxMemory);

    public TileDirectory Directory { get; }

    public Canvas Canvas => File.Header.Canvas;

    public Picture Picture => File.Picture;

    /// <summary>The halvings that come from leaving out levels.</summary>
    public int Reduce { get; }

    /// <summary>The further halvings, which the file has no levels for.</summary>
    public int Averaged => Options.Reduce - Reduce;

    /// <summary>The pixels that are asked for.</summary>
    public Area Output { get; }

    /// <summary>The same before any averaging.</summary>
    public Area Decoded { get; }

    public Area[] Windows { get; }

    /// <summary>How many of the picture's pixels one sample of a component covers.</summary>
    public (int Across, int Down) Spacing(int component) =>
        (Canvas.Components[component].SubsamplingX / Picture.StepX, Canvas.Components[component].SubsamplingY / Picture.StepY);

    /// <summary>The part of a component's window that lies in an area of the reference grid.</summary>
    public Area WindowIn(int component, Area area) => Canvas.Samples(component, area).Reduce(Reduce).Intersect(Windows[component]);

    // With an offset, the first pixels of an image may lie before its first sample on a coarser grid.
    private static Area Nearest(Area area, Area bounds) => bounds.IsEmpty ? default
        : (area with { Right = Math.Max(area.Right, bounds.Left + 1), Bottom = Math.Max(area.Bottom, bounds.Top + 1) }).Intersect(bounds);

    private int FewestLevels()
    {
        int Fewest(Parameters parameters) => Enumerable.Range(0, Canvas.Components.Length).Min(component => parameters.Style(component).Levels);
        int levels = Fewest(File.Header.Parameters);
        for (long tile = 0; tile < Canvas.TilesAcross * Canvas.TilesDown; tile++)
        {
            try
            {
                levels = Math.Min(levels, Fewest(Directory.Read(tile, Options.Limits).Parameters));
            }
            catch (DamagedFileException)
            {
                // It is reported if the tile turns out to be needed.
            }
        }

        return levels;
    }
}
