using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Lifting;
using WaveletCodec.Jpeg2000.Packets;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>
/// One level of the inverse transform (T.800, F.3.2): along each row, then down the columns. It mirrors at the edges of its window,
/// as at those of the tile. That spoils only the window's margin, which is not handed on.
/// </summary>
internal sealed unsafe class Synthesis : IRows
{
    private readonly Area window;
    private readonly long margin;
    private readonly LiftingSteps steps;
    private readonly ColumnLifter columns;
    private readonly Halves lifted;

    // By kind.
    private readonly IRows[] bands = new IRows[4];

    private Synthesis(TileWork work, Level level, Area wanted, double scale)
    {
        (window, margin, steps) = (level.Window, wanted.Left - level.Window.Left, LiftingSteps.Of(level.Component.Style.IsReversible, isInverse: true));
        work.Tile.Budget?.Reserve(sizeof(int) * (window.Width + 64L) * (steps.Count + 2), "rows");
        columns = new(work.Arena, steps, window);
        lifted = new(work.NewCells(window.Width / 2), work.NewCells(window.Width / 2));
        bands[0] = Of(work, level.Component, level.Resolution - 1, window.Subband(BandKind.LL), scale * LiftingSteps.Scale(BandKind.LL, level.Area));
        foreach (Band band in level.Bands)
        {
            bands[(int)band.Kind] = new BandRows(work, band, scale * LiftingSteps.Scale(band.Kind, level.Area));
        }
    }

    /// <summary>The rows of the wanted part of a tile's component.</summary>
    public static IRows Of(TileWork work, TileComponent component) => Of(work, component, component.Finest, component.Window, 1);

    public int* Row(long y)
    {
        while (columns.Finished <= y)
        {
            long next = columns.Arrived;
            int first = (int)(next & 1) * 2;
            var source = new Halves(bands[first].Row(next >> 1), bands[first + 1].Row(next >> 1));
            if (window.Width > 1)
            {
                steps.LiftRow(source, lifted, window.Left, window.Width);
                lifted.Merge(columns.Row(next), window.Left, window.Width);
            }
            else
            {
                *columns.Row(next) = *source[window.Left];
                steps.ScaleLoneSamples(new(columns.Row(next), (int)(window.Left & 1)));
            }

            columns.Advance();
        }

        return columns.Row(y) + margin;
    }

    // Below a level whose lowpass band is empty nothing is wanted, and the lowest band, then empty too, can stand in.
    private static IRows Of(TileWork work, TileComponent component, int resolution, Area wanted, double scale) => resolution == 0 || wanted.IsEmpty
        ? new BandRows(work, component.Levels[0].Bands[0], scale)
        : new Synthesis(work, component.Levels[resolution], wanted, scale);
}
