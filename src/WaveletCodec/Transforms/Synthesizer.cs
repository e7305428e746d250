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
    private readonly PerWorker<NarrowFilter> narrowFilters;
    private readonly Plane[][] lowpass;
    private readonly NarrowPlane[]?[] narrow;
    private readonly int[] rowsMade;

    /// <param name="arena">Where the lowpass rows live.</param>
    /// <param name="input">The coefficients.</param>
    /// <param name="reduce">How many of the finest levels to leave out.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="rowsKept">How many rows are asked for at once.</param>
    /// <param name="part">The windows of an area, if less is wanted than the input holds.</param>
    /// <param name="mayStayNarrow">Whether the caller takes <see cref="NarrowOutput"/> if there is one.</param>
    public Synthesizer(Arena arena, Coefficients input, int reduce, Workers workers, int rowsKept, Region[]? part = null, bool mayStayNarrow = false)
    {
        (this.input, shape, windows, this.reduce, this.workers) = (input, input.Shape, part ?? input.Windows, reduce, workers);
        filters = new(workers, () => new LineFilter(arena, shape.Filter, windows[Math.Max(reduce, shape.NarrowLevels)].Width));
        narrowFilters = new(workers, () => NarrowFilter.Create(arena, shape.Filter.Kind, windows[reduce].Width));
        rowsMade = [.. windows.Select(window => window.Y)];
        (lowpass, narrow) = (new Plane[shape.Levels + 1][], new NarrowPlane[shape.Levels + 1][]);
        for (int level = reduce; level <= shape.Levels; level++)
        {
            long kept = shape.Filter.IsPeriodic ? int.MaxValue : (rowsKept >> (level - reduce)) + (level > reduce ? 6 * shape.Filter.Reach : 0) + 8;
            bool hasFloats = level >= shape.NarrowLevels || (level == reduce && !(mayStayNarrow && level == 0));
            lowpass[level] = hasFloats ? Channels(channel => level == shape.Levels ? input.Lowpass(channel) : new Plane(arena, windows[level], kept)) : [];
            narrow[level] = reduce < shape.NarrowLevels && level <= shape.NarrowLevels ? Channels(_ => new NarrowPlane(arena, windows[level], kept)) : null;
        }

        TPlane[] Channels<TPlane>(Func<int, TPlane> create) => [.. Enumerable.Range(0, shape.Channels).Select(create)];
    }

    /// <summary>The latest rows, one plane per channel. There is none if they stay narrow.</summary>
    public Plane[] Output => lowpass[reduce];

    /// <summary>The latest rows, if they stay 16-bit integers.</summary>
    public NarrowPlane[]? NarrowOutput => Output.Length == 0 ? narrow[reduce] : null;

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
        workers.ForRows(rowsMade[level] / 2, (end + 1) / 2, (long)windows[level].Width * shape.Channels * (level < shape.NarrowLevels ? 1 : 4) / 2, (start, stop, worker) =>
        {
            for (int channel = 0; channel < shape.Channels; channel++)
            {
                if (level < shape.NarrowLevels)
                {
                    narrowFilters[worker].Synthesize(narrow[level + 1]![channel], input.NarrowBands(level + 1, channel), shape.Size(level), start, stop, narrow[level]![channel]);
                }
                else
                {
                    shape.Synthesize(filters[worker], lowpass[level + 1][channel], input, level + 1, channel, start, stop, lowpass[level][channel]);
                }

                Convert(level, channel, 2 * start, Math.Min(2 * stop, windows[level].Bottom));
            }
        });
        rowsMade[level] = (end + 1) & ~1;
    }

    // A level has both forms where floats give way to integers, and where the caller wants floats again.
    private void Convert(int level, int channel, int start, int end)
    {
        for (int y = start; y < end && narrow[level] is { } planes && lowpass[level].Length > 0; y++)
        {
            BandRows rows = planes[channel].Rows(NarrowScales.Lowpass(shape.Filter.Kind, level));
            if (level < shape.NarrowLevels)
            {
                rows.Read(rows.Area.X, y, lowpass[level][channel].Span(y));
            }
            else
            {
                rows.Write(rows.Area.X, y, lowpass[level][channel].Span(y));
            }
        }
    }
}
