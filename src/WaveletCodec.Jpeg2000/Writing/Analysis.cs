using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Lifting;
using WaveletCodec.Jpeg2000.Packets;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using Plane = WaveletCodec.Support.Plane;

namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>A code-block's coefficients: its number in its band, its size, and where its rows are.</summary>
internal readonly unsafe struct Coefficients(int index, Area area, int* cells, nint stride)
{
    public readonly int Index = index, Width = area.Width, Height = area.Height;
    public readonly int* Cells = cells;
    public readonly nint Stride = stride;
}

/// <summary>Takes the blocks of one band, on any worker.</summary>
internal delegate void BlockSink(Coefficients block, int worker);

/// <summary>The forward transform (T.800, F.4) of an image's rows as they come. Each band keeps one row of code-blocks, and hands it on when it is full.</summary>
internal sealed unsafe class Analysis(Arena arena, Workers workers, Func<Band, BlockSink> sinks)
{
    private const int RowsAtOnce = 16;

    // A stage that is given rows from top to bottom.
    private interface IStage
    {
        int* Next { get; }

        /// <summary>Takes the row that has been written to <see cref="Next"/>.</summary>
        void Advance();
    }

    public void Run(ImageRows image, EncodePlan plan, Tile tile, Action<double> progress)
    {
        (int width, int height, PixelLayout layout) = plan.Image;
        bool isReversible = tile.Components[0].Style.IsReversible;
        IStage[] stages = Array.ConvertAll(tile.Components, component => Stage(component, plan.Levels));
        Plane[] rows = Array.ConvertAll(stages, _ => new Plane(arena, width, 1));
        int done = 0;
        foreach (Strip strip in image.Strips(RowsAtOnce))
        {
            for (int y = 0; y < strip.Count; y++)
            {
                Checkpoint.Pass();
                RowReader.Read(strip.View, strip.FirstRow + y, rows);
                for (int channel = 0; channel < rows.Length; channel++)
                {
                    float* row = rows[channel].Row(0);
                    float offset = RowReader.Centre(layout, channel) - plan.Format.Centre;
                    if (channel >= 3 || !plan.TransformsColor)
                    {
                        ColorTransform.ToCells(row, stages[channel].Next, width, offset, isReversible);
                    }
                    else if (offset != 0)
                    {
                        ColorTransform.ToCells(row, (int*)row, width, offset, isReversible: false);
                    }
                }

                if (plan.TransformsColor)
                {
                    var source = new Triple((int*)rows[0].Row(0), (int*)rows[1].Row(0), (int*)rows[2].Row(0));
                    ColorTransform.Forward(source, new(stages[0].Next, stages[1].Next, stages[2].Next), width, isReversible);
                }

                Array.ForEach(stages, stage => stage.Advance());
            }

            progress((double)(done += strip.Count) / height);
        }
    }

    private IStage Stage(TileComponent component, int resolution)
    {
        Level level = component.Levels[resolution];
        IStage[] bands = Array.ConvertAll(level.Bands, IStage (band) => new BandStage(arena, band, workers, sinks(band)));
        return resolution == 0 ? bands[0] : new LevelStage(arena, level, [Stage(component, resolution - 1), .. bands]);
    }

    // Down the columns first, and then along each finished row. The image starts at the origin, so a line of one sample is lowpass.
    private sealed class LevelStage(Arena arena, Level level, IStage[] bands) : IStage
    {
        private readonly LiftingSteps steps = LiftingSteps.Of(level.Component.Style.IsReversible, isInverse: false);
        private readonly ColumnLifter columns = new(arena, LiftingSteps.Of(level.Component.Style.IsReversible, isInverse: false), level.Area);
        private readonly Halves split = new(LiftingSteps.NewRow(arena, level.Area.Width / 2), LiftingSteps.NewRow(arena, level.Area.Width / 2));

        public int* Next => columns.Row(columns.Arrived);

        public void Advance()
        {
            long y = columns.Finished;
            for (columns.Advance(); y < columns.Finished; y++)
            {
                (IStage low, IStage high) = (bands[(y & 1) * 2], bands[((y & 1) * 2) + 1]);
                if (level.Area.Width > 1)
                {
                    split.Split(columns.Row(y), 0, level.Area.Width);
                    steps.LiftRow(split, new(low.Next, high.Next), 0, level.Area.Width);
                    high.Advance();
                }
                else
                {
                    *low.Next = *columns.Row(y);
                }

                low.Advance();
            }
        }
    }

    private sealed class BandStage(Arena arena, Band band, Workers workers, BlockSink sink) : IStage
    {
        private readonly nint stride = StrideOf(band);
        private readonly int* cells = LiftingSteps.NewRow(arena, StrideOf(band) * Math.Min(1 << band.BlockSize.Y, band.Area.Height));
        private int top, rows;

        public int* Next => cells + (rows * stride);

        public void Advance()
        {
            if (++rows == 1 << band.BlockSize.Y || top + rows == band.Area.Height)
            {
                workers.ForEach(band.WantedBlocks.Width, (x, worker) =>
                {
                    Area area = Area.Cell(x, top >> band.BlockSize.Y, band.BlockSize).Intersect(band.Area);
                    sink(new((int)band.WantedBlocks.IndexOf(x, top >> band.BlockSize.Y), area, cells + area.Left, stride), worker);
                });
                (top, rows) = (top + rows, 0);
            }
        }

        private static nint StrideOf(Band band) => Integers.RoundUp(band.Area.Width, Kernel.Lanes) + Kernel.Lanes;
    }
}
