using WaveletCodec.Restoration;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Runs the restoration filter on strips of the synthesized picture, a block to a thread.</summary>
internal sealed class RestorationStage : IRowStage
{
    /// <summary>How many rows it asks of its input at once.</summary>
    public const int InputRows = Restorer.BlockHeight + (2 * Restorer.Margin);

    private readonly IRowStage input;
    private readonly Workers workers;
    private readonly PerWorker<Restorer> restorers;
    private readonly Region area;
    private readonly int strength, inputEnd, stripRows;
    private readonly bool runsAhead;
    private int nextRow;

    /// <param name="arena">Where the rows live.</param>
    /// <param name="plan">The area to make.</param>
    /// <param name="input">The synthesized picture.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="rowsKept">How many rows are asked for at once.</param>
    /// <param name="runsAhead">Whether to make the tallest strips, whatever is asked for. Each strip repeats the work on its margins.</param>
    public RestorationStage(Arena arena, DecodePlan plan, IRowStage input, Workers workers, int rowsKept, bool runsAhead)
    {
        (this.workers, area, nextRow, strength, inputEnd) = (workers, plan.WholeCells, plan.WholeCells.Y, plan.Coding.Restoration, plan.Windows[0].Bottom);
        (this.input, this.runsAhead, stripRows) = (input, runsAhead, runsAhead ? Restorer.BlockHeight : rowsKept);
        restorers = new(workers, () => new Restorer(arena, plan.Coding.Image, plan.Coding.Layout, plan.Coding.Step, plan.Coding.RestorationNetwork, stripRows));
        Output = [.. input.Output.Select(_ => new Plane(arena, area, rowsKept + (runsAhead ? stripRows : 0)))];
    }

    public Plane[] Output { get; }

    public unsafe void MakeRows(int end)
    {
        while (nextRow < end)
        {
            Region strip = area.Intersect(area with { Y = nextRow, Height = runsAhead ? stripRows : Integers.RoundUp(end - nextRow, 2) });
            input.MakeRows(Math.Min(strip.Bottom + Restorer.Margin, inputEnd));
            workers.ForEach(Integers.DivideUp(strip.Width, Restorer.BlockWidth), (block, worker) =>
                restorers[worker].Restore(input.Output, strip.Intersect(strip with { X = strip.X + (block * Restorer.BlockWidth), Width = Restorer.BlockWidth }), strength, Output));
            for (int channel = restorers[0].Channels; channel < Output.Length; channel++)
            {
                for (int y = strip.Y; y < strip.Bottom; y++)
                {
                    new Span<float>(input.Output[channel].At(area.X, y), area.Width).CopyTo(Output[channel].Span(y));
                }
            }

            nextRow = strip.Bottom;
        }
    }
}
