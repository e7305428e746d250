namespace WaveletCodec.Transforms;

/// <summary>The forward wavelet transform: takes an image a few rows at a time, and makes each band's rows as soon as it can.</summary>
/// <remarks>Where the finest levels are narrow, its image is the lowpass image that a <see cref="NarrowAnalyzer"/> makes.</remarks>
internal sealed unsafe class Analyzer : IAnalyzer
{
    private readonly Coefficients output;
    private readonly Decomposition shape;
    private readonly Workers workers;
    private readonly PerWorker<Scratch> scratch;

    // The input of each level, already filtered along its rows.
    private readonly (Plane Low, Plane High)[,] halves;

    // How many lowpass rows each level has made; level 0 is the image.
    private readonly int[] rowsMade;
    private readonly int inputLevel, inputWidth;

    public Analyzer(Arena arena, Coefficients output, Workers workers, int mostRowsAtOnce)
    {
        (this.output, shape, this.workers) = (output, output.Shape, workers);
        (inputLevel, inputWidth) = (shape.NarrowLevels, shape.Size(shape.NarrowLevels).Width);
        scratch = new(workers, () => new Scratch(
            new LineFilter(arena, shape.Filter, inputWidth),
            [.. Enumerable.Range(0, shape.Channels).Select(_ => new Plane(arena, inputWidth, 1))],
            HalfRows(),
            output.IntegerLevels > inputLevel ? [HalfRows(), HalfRows(), HalfRows()] : []));
        rowsMade = new int[shape.Levels + 1];
        halves = new (Plane, Plane)[shape.Levels + 1, shape.Channels];
        for (int level = inputLevel + 1; level <= shape.Levels; level++)
        {
            var (width, height) = shape.Size(level - 1);
            long kept = shape.Filter.IsPeriodic ? height : (mostRowsAtOnce >> (level - 1)) + (6 * shape.Filter.Reach) + 6;
            for (int channel = 0; channel < shape.Channels; channel++)
            {
                halves[level, channel] = (new(arena, new Region(0, 0, (width + 1) / 2, height), kept), new(arena, new Region(0, 0, width / 2, height), kept));
            }
        }

        Plane HalfRows() => new(arena, (inputWidth + 1) / 2, LineFilter.PairsAtOnce);
    }

    public Coefficients Output => output;

    public int RowsReady => (int)Math.Min((long)rowsMade[^1] << shape.Levels, shape.Image.Height);

    public void Rewind() => Array.Clear(rowsMade);

    public void Push(int rowCount, RowLoader load)
    {
        workers.ForRows(rowsMade[inputLevel], rowsMade[inputLevel] + rowCount, (long)inputWidth * shape.Channels, (start, end, worker) =>
        {
            var (filter, rows, _, _) = scratch[worker];
            for (int y = start; y < end; y++)
            {
                Checkpoint.Pass();
                load(y, rows);
                for (int channel = 0; channel < shape.Channels; channel++)
                {
                    PassOn(filter, inputLevel, channel, y, rows[channel].Row(0));
                }
            }
        });
        rowsMade[inputLevel] += rowCount;
        for (int level = inputLevel + 1; level <= shape.Levels; level++)
        {
            Advance(level);
        }
    }

    private void Advance(int level)
    {
        var (width, height) = shape.Size(level - 1);
        int available = rowsMade[level - 1];
        int pairs = available == height ? (height + 1) / 2 : shape.Filter.IsPeriodic ? 0 : Math.Max(0, (available / 2) - shape.Filter.Reach);
        workers.ForRows(rowsMade[level], pairs, 2L * width * shape.Channels, (start, end, worker) =>
        {
            for (int channel = 0; channel < shape.Channels; channel++)
            {
                for (int first = start; first < end; first += LineFilter.PairsAtOnce)
                {
                    MakePairs(scratch[worker], level, channel, first, Math.Min(first + LineFilter.PairsAtOnce, end));
                }
            }
        });
        rowsMade[level] = pairs;
    }

    private void MakePairs(Scratch own, int level, int channel, int start, int end)
    {
        var (low, high) = halves[level, channel];
        bool isCompact = level <= output.IntegerLevels;
        ReadOnlySpan<Plane> bands = isCompact ? own.Bands.AsSpan() : [output.Detail(level, channel, 0), output.Detail(level, channel, 1), output.Detail(level, channel, 2)];
        own.Filter.AnalyzeColumns(high, start, end, bands[0], bands[2]);
        own.Filter.AnalyzeColumns(low, start, end, own.Lowpass, bands[1]);
        for (int pair = start; pair < end; pair++)
        {
            for (int band = 0; isCompact && band < bands.Length; band++)
            {
                output.Rows(level, channel, band).Write(0, pair, bands[band].Span(pair)[..(band == 1 ? low : high).Area.Width]);
            }

            PassOn(own.Filter, level, channel, pair, own.Lowpass.Row(pair));
        }
    }

    private void PassOn(LineFilter filter, int level, int channel, int y, float* lowpassRow)
    {
        int width = shape.Size(level).Width;
        if (level == Coefficients.OverviewLevel && channel < output.Overview?.Length)
        {
            new Span<float>(lowpassRow, width).CopyTo(output.Overview[channel].Span(y));
        }

        if (level == shape.Levels)
        {
            new Span<float>(lowpassRow, width).CopyTo(output.Lowpass(channel).Span(y));
        }
        else
        {
            var (low, high) = halves[level + 1, channel];
            filter.AnalyzeRow(lowpassRow, width, low.Row(y), high.Row(y));
        }
    }

    private sealed record Scratch(LineFilter Filter, Plane[] Rows, Plane Lowpass, Plane[] Bands);
}
