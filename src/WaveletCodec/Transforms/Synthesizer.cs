namespace WaveletCodec.Transforms;

/// <summary>The inverse transform: makes the rows of an area from top to bottom, and at each level only what those need (format, section 8).</summary>
internal sealed class Synthesizer : IRowStage
{
    private readonly Coefficients input;
    private readonly Decomposition shape;
    private readonly Region[] windows;
    private readonly int reduce;
    private readonly Workers workers;
    private readonly PerWorker<LineFilter> filters;
    private readonly Plane[][] lowpass;
    private readonly int[] rowsMade;

    /// <param name="arena">Where the lowpass rows live.</param>
    /// <param name="input">The coefficients.</param>
    /// <param name="reduce">How many of the finest levels to leave out.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="rowsKept">How many rows are asked for at once.</param>
    /// <param name="part">The windows of an area, if less is wanted than the input holds.</param>
    public Synthesizer(Arena arena, Coefficients input, int reduce, Workers workers, int rowsKept, Region[]? part = null)
    {
        (this.input, shape, windows, this.reduce, this.workers) = (input, input.Shape, part ?? input.Windows, reduce, workers);
        filters = new(workers, () => new LineFilter(arena, shape.Filter, windows[reduce].Width));
        rowsMade = [.. windows.Select(window => window.Y)];
        lowpass = new Plane[shape.Levels + 1][];
        for (int level = reduce; level <= shape.Levels; level++)
        {
            long kept = shape.Filter.IsPeriodic ? int.MaxValue : (rowsKept >> (level - reduce)) + (level > reduce ? 6 * shape.Filter.Reach : 0) + 8;
            lowpass[level] = new Plane[shape.Channels];
            for (int channel = 0; channel < shape.Channels; channel++)
            {
                lowpass[level][channel] = level == shape.Levels ? input.Lowpass(channel) : new Plane(arena, windows[level], kept);
            }
        }
    }

    /// <summary>The latest rows, one plane per channel.</summary>
    public Plane[] Output => lowpass[reduce];

    /// <summary>The row of the full-size image above which coefficients must be in place to make the output above <paramref name="end"/>.</summary>
    public int ImageRowsNeeded(int end)
    {
        for (int level = reduce + 1; level <= shape.Levels; level++)
        {
            end = RowsNeeded(level, end);
        }

        return (int)Math.Min((long)end << shape.Levels, shape.Image.Height);
    }

    public void MakeRows(int end) => MakeRows(reduce, end);

    /// <summary>The row of a level above which its bands must be in place to make the next finer level above <paramref name="finerEnd"/>.</summary>
    public int RowsNeeded(int level, int finerEnd) =>
        Math.Min(windows[level].Bottom, shape.Filter.IsPeriodic ? int.MaxValue : ((finerEnd + 1) / 2) + shape.Filter.Reach);

    private void MakeRows(int level, int end)
    {
        if (level == shape.Levels || end <= rowsMade[level])
        {
            return;
        }

        MakeRows(level + 1, RowsNeeded(level + 1, end));
        workers.ForRows(rowsMade[level] / 2, (end + 1) / 2, 2L * windows[level].Width * shape.Channels, (start, stop, worker) =>
        {
            for (int channel = 0; channel < shape.Channels; channel++)
            {
                shape.Synthesize(filters[worker], lowpass[level + 1][channel], input, level + 1, channel, start, stop, lowpass[level][channel]);
            }
        });
        rowsMade[level] = (end + 1) & ~1;
    }
}
