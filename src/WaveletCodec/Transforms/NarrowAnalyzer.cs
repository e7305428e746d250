namespace WaveletCodec.Transforms;

/// <summary>Fills row <c>y</c> of the image into the first row of one plane per channel, at the scale of <see cref="NarrowScales"/>.</summary>
internal delegate void NarrowRowLoader(int y, NarrowPlane[] channels);

/// <summary>The forward transform's finest levels, on 16-bit integers. It hands their lowpass image on to the analyzer of the other levels.</summary>
internal sealed unsafe class NarrowAnalyzer
{
    private const int Levels = NarrowScales.Levels;

    private readonly IAnalyzer coarser;
    private readonly Decomposition shape;
    private readonly Workers workers;
    private readonly PerWorker<Scratch> scratch;

    // The input of each level, already filtered along its rows, and what the last level leaves.
    private readonly (NarrowPlane Low, NarrowPlane High)[,] halves;
    private readonly NarrowPlane[] lowpass;
    private readonly int[] rowsMade = new int[Levels + 1];

    public NarrowAnalyzer(Arena arena, IAnalyzer coarser, Workers workers, int mostRowsAtOnce)
    {
        (this.coarser, shape, this.workers) = (coarser, coarser.Output.Shape, workers);
        scratch = new(workers, () => new Scratch(
            NarrowFilter.Create(arena, shape.Filter.Kind, shape.Image.Width), Planes(0, 1), new NarrowPlane(arena, shape.Image.Shrink(1), NarrowFilter.PairsAtOnce)));
        lowpass = Planes(Levels, Kept(Levels));
        halves = new (NarrowPlane, NarrowPlane)[Levels + 1, shape.Channels];
        for (int level = 1; level <= Levels; level++)
        {
            var area = new Region(0, 0, shape.Size(level).Width, shape.Size(level - 1).Height);
            for (int channel = 0; channel < shape.Channels; channel++)
            {
                halves[level, channel] = (new(arena, area, Kept(level - 1)), new(arena, area, Kept(level - 1)));
            }
        }

        NarrowPlane[] Planes(int level, int rows) => [.. Enumerable.Range(0, shape.Channels).Select(_ => new NarrowPlane(arena, shape.Image.Shrink(level), rows))];
        int Kept(int level) => (mostRowsAtOnce >> level) + (6 * NarrowFilter.Reach) + 2;
    }

    public void Rewind() => Array.Clear(rowsMade);

    public void Push(int rowCount, NarrowRowLoader load)
    {
        workers.ForRows(rowsMade[0], rowsMade[0] + rowCount, (long)shape.Image.Width * shape.Channels / 4, (start, end, worker) =>
        {
            NarrowPlane[] rows = scratch[worker].Rows;
            for (int y = start; y < end; y++)
            {
                load(y, rows);
                for (int channel = 0; channel < shape.Channels; channel++)
                {
                    PassOn(scratch[worker].Filter, 0, channel, y, rows[channel].Row(0));
                }
            }
        });
        rowsMade[0] += rowCount;
        int before = rowsMade[Levels];
        for (int level = 1; level <= Levels; level++)
        {
            Advance(level);
        }

        coarser.Push(rowsMade[Levels] - before, (y, rows) =>
        {
            for (int channel = 0; channel < rows.Length; channel++)
            {
                lowpass[channel].Rows(NarrowScales.Lowpass(shape.Filter.Kind, Levels)).Read(0, y, rows[channel].Span(0));
            }
        });
    }

    private void Advance(int level)
    {
        var (width, height) = shape.Size(level - 1);
        int available = rowsMade[level - 1], pairs = available == height ? (height + 1) / 2 : Math.Max(0, (available / 2) - NarrowFilter.Reach);
        workers.ForRows(rowsMade[level], pairs, (long)width * shape.Channels / 2, (start, end, worker) =>
        {
            for (int channel = 0; channel < shape.Channels; channel++)
            {
                for (int first = start; first < end; first += NarrowFilter.PairsAtOnce)
                {
                    MakePairs(scratch[worker], level, channel, first, Math.Min(NarrowFilter.PairsAtOnce, end - first));
                }
            }
        });
        rowsMade[level] = pairs;
    }

    private void MakePairs(Scratch own, int level, int channel, int first, int pairs)
    {
        var (low, high) = halves[level, channel];
        NarrowPlane[] bands = coarser.Output.NarrowBands(level, channel);
        own.Filter.AnalyzeColumns(high, first, pairs, bands[0], bands[2]);
        own.Filter.AnalyzeColumns(low, first, pairs, level < Levels ? own.Lowpass : lowpass[channel], bands[1]);
        for (int pair = first; level < Levels && pair < first + pairs; pair++)
        {
            PassOn(own.Filter, level, channel, pair, own.Lowpass.Row(pair));
        }
    }

    private void PassOn(NarrowFilter filter, int level, int channel, int y, short* lowpassRow)
    {
        var (low, high) = halves[level + 1, channel];
        filter.AnalyzeRow(lowpassRow, shape.Size(level).Width, low.Row(y), high.Row(y));
    }

    private sealed record Scratch(NarrowFilter Filter, NarrowPlane[] Rows, NarrowPlane Lowpass);
}
