using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Lifting;
using WaveletCodec.Jpeg2000.Packets;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>The samples that one tile has of a group: one component, or the three that a colour transform may join.</summary>
internal sealed unsafe class TileRows
{
    private readonly TileWork work;
    private readonly TileComponent[] components;
    private readonly IRows[] stages;
    private readonly Triple scratch;
    private readonly bool transformsColor;

    public TileRows(TileWork work, int first, int count)
    {
        (this.work, components) = (work, work.Tile.Components[first..(first + count)]);
        transformsColor = first == 0 && work.Tile.Components.Length >= 3 && work.Tile.Parameters.TileStyle.HasColorTransform;
        Faults.Require(
            !transformsColor || (count == 3 && Array.TrueForAll(components, component => component.Style.IsReversible == components[0].Style.IsReversible)),
            "its colour transform joins components that differ in size or wavelet");
        stages = Array.ConvertAll(components, component => Synthesis.Of(work, component));
        int* NewRow(int index) => index < count ? work.NewCells(Window.Width) : null;
        scratch = new(NewRow(0), NewRow(1), NewRow(2));
    }

    public Area Window => components[0].Window;

    /// <summary>Writes the tile's part of some rows into a strip.</summary>
    /// <param name="strip">The group's rows.</param>
    /// <param name="worker">The worker that runs this beside other tiles, or null if it runs alone.</param>
    public void Fill(SampleStrip strip, int? worker)
    {
        work.Worker = worker;
        int width = Window.Width;
        for (long y = strip.Area.Top; y < strip.Area.Bottom; y++)
        {
            var rows = new Triple(stages[0].Row(y), stages.Length > 1 ? stages[1].Row(y) : null, stages.Length > 1 ? stages[2].Row(y) : null);
            if (transformsColor)
            {
                ColorTransform.Inverse(rows, scratch, width, components[0].Style.IsReversible);
                rows = scratch;
            }

            for (int index = 0; index < stages.Length; index++)
            {
                // Kernels write whole vectors, which would reach into a tile that another worker has already written.
                int* samples = strip.Row(index, y) + (Window.Left - strip.Area.Left);
                ColorTransform.ToSamples(rows[index], worker is null ? samples : scratch[index], width, components[index].Format, components[index].Style.IsReversible);
                new Span<int>(scratch[index], worker is null ? 0 : width).CopyTo(new(samples, width));
            }
        }
    }
}

/// <summary>The latest rows of a group of components, across all tiles.</summary>
internal sealed unsafe class SampleStrip(Arena arena, Area window, int components, int height)
{
    private readonly int* cells = LiftingSteps.NewRow(arena, Stride(window) * components * height);

    public Area Area { get; private set; } = window with { Bottom = window.Top };

    /// <summary>The distance between the components' rows.</summary>
    public static long Stride(Area area) => Integers.RoundUp(area.Width, Kernel.Lanes) + Kernel.Lanes;

    public int* Row(int index, long y) => cells + ((((y - Area.Top) * components) + index) * Stride(Area));

    /// <summary>Moves on to the next rows, as many as fit above a bound.</summary>
    public void Advance(long bound) => Area = Area with { Top = Area.Bottom, Bottom = Math.Min(bound, Area.Bottom + height) };
}
