namespace WaveletCodec.Transforms;

/// <summary>
/// One step of a bank along rows or down columns, with one thread's scratch memory. Both directions filter whole lines:
/// down columns a line is a row, and along a row it is that row's even or odd half, shifted.
/// </summary>
internal sealed unsafe class LineFilter
{
    /// <summary>How many pairs of rows go down the columns together.</summary>
    public const int PairsAtOnce = 4;

    private const float RootTwo = 1.41421354f;

    private readonly WaveletFilter filter;
    private readonly FilterWindow* windows;
    private readonly float* scratch;
    private readonly nint scratchStride;

    public LineFilter(Arena arena, WaveletFilter filter, int widestRow)
    {
        this.filter = filter;
        int taps = Math.Max(filter.Analysis.Length, filter.Synthesis.Length), margin = Integers.RoundUp((2 * filter.Reach) + 2, Kernel.Lanes);
        windows = arena.Allocate<FilterWindow>(PairsAtOnce);
        for (int window = 0; window < PairsAtOnce; window++)
        {
            windows[window] = new((float**)arena.Allocate<nint>(taps), arena.Allocate<float>(taps), arena.Allocate<float>(taps));
        }

        scratchStride = Integers.RoundUp((widestRow / 2) + 1, Kernel.Lanes) + (3 * margin) + Kernel.Lanes;
        scratch = arena.Allocate<float>((((4 * PairsAtOnce) + 1) * scratchStride) + margin) + margin;
    }

    private float* Zeros => Scratch(2 * PairsAtOnce, 0);

    public void AnalyzeRow(float* row, int width, float* low, float* high)
    {
        float* even = Scratch(0, 0), odd = Scratch(0, 1);
        int pairs = (width + 1) / 2;
        Kernel.Run(new SplitRow<float>(row, even, odd, pairs));
        Polyphase phases = filter.Analysis;
        int inside = Extension.HasLoneSample(filter.Kind, width) ? width - 1 : width;
        for (int position = phases.First < 0 ? phases.First : inside; position <= (2 * pairs) - 2 + phases.Last; position = position == -1 ? inside : position + 1)
        {
            (position % 2 == 0 ? even : odd)[position >> 1] = row[Extension.Sample(filter.Kind, position, width)];
        }

        FilterAlong(phases, even, odd, new(low, high), pairs);
        if (inside < width)
        {
            low[pairs - 1] = row[width - 1] * RootTwo;
        }
    }

    /// <summary>Makes rows of the lowpass and of the highpass half of a plane.</summary>
    public void AnalyzeColumns(Plane source, int firstPair, int endPair, Plane low, Plane high)
    {
        (int width, int height, Polyphase phases) = (source.Area.Width, source.Area.Height, filter.Analysis);
        if (EndsWithLoneRow(endPair, height))
        {
            Kernel.Run(new BlendRows(source.Row(height - 1), RootTwo, Zeros, 0, low.Row(--endPair), width));
        }

        for (int start = firstPair; start < endPair; start += PairsAtOnce)
        {
            Checkpoint.Pass();
            int pairs = Math.Min(PairsAtOnce, endPair - start);
            for (int pair = start; pair < start + pairs; pair++)
            {
                ref FilterWindow window = ref windows[pair - start];
                window.Output = new(low.Row(pair), high.Row(pair));
                for (int tap = 0; tap < phases.Length; tap++)
                {
                    int position = (2 * pair) + phases.Positions[tap];
                    window.Lines[tap] = source.Row(position >= 0 && position < height - 1 ? position : Extension.Sample(filter.Kind, position, height));
                    (window.EvenTaps[tap], window.OddTaps[tap]) = (phases.Even[tap], phases.Odd[tap]);
                }
            }

            Filter(phases, windows, pairs, width);
        }
    }

    /// <summary>Makes two rows of the finer level from each row of the subbands, in the columns that its plane holds.</summary>
    /// <param name="bands">The four subbands. An absent one is zero.</param>
    /// <param name="size">The finer level's whole size.</param>
    /// <param name="firstPair">The first row in the subbands.</param>
    /// <param name="endPair">The row after the last.</param>
    /// <param name="finer">The plane to fill, whose area starts at an even column and row.</param>
    public void Synthesize(in BandSet bands, (int Width, int Height) size, int firstPair, int endPair, Plane finer)
    {
        int firstColumn = finer.Area.X / 2, endColumn = (Math.Min(finer.Area.Right, size.Width) + 1) / 2;
        int left = Math.Max(0, firstColumn - filter.Reach), right = endColumn + filter.Reach;
        for (int start = firstPair; start < endPair; start += PairsAtOnce)
        {
            Checkpoint.Pass();
            int end = Math.Min(start + PairsAtOnce, endPair);
            SynthesizeColumns(bands.Lowpass, bands.LowHigh, size.Height, Integers.Between(left, start, Math.Min(right, (size.Width + 1) / 2), end), 0);
            SynthesizeColumns(bands.HighLow, bands.HighHigh, size.Height, Integers.Between(left, start, Math.Min(right, size.Width / 2), end), 1);
            for (int row = 0; row < Math.Min(2 * end, Math.Min(size.Height, finer.Area.Bottom)) - (2 * start); row++)
            {
                SynthesizeRow(Scratch(row, 0) - left, Scratch(row, 1) - left, size.Width, firstColumn, endColumn, finer.Row((2 * start) + row));
            }
        }
    }

    private bool EndsWithLoneRow(int endPair, int height) => Extension.HasLoneSample(filter.Kind, height) && 2 * endPair > height;

    // Fills one half of two scratch rows from each row of an area of the bands.
    private void SynthesizeColumns(Plane? low, Plane? high, int height, Region area, int half)
    {
        (int pairs, Polyphase phases) = (area.Height, filter.Synthesis);
        if (EndsWithLoneRow(area.Bottom, height))
        {
            Kernel.Run(new BlendRows(low is null ? Zeros : low.At(area.X, height / 2), RootTwo / 2, Zeros, 0, Scratch(2 * --pairs, half), area.Width));
        }

        for (int pair = 0; pair < pairs; pair++)
        {
            ref FilterWindow window = ref windows[pair];
            window.Output = new(Scratch(2 * pair, half), Scratch((2 * pair) + 1, half));
            for (int tap = 0; tap < phases.Length; tap++)
            {
                int wanted = (2 * (area.Y + pair)) + phases.Positions[tap];
                var (position, sign) = wanted >= 0 && wanted < height - 1 ? (wanted, 1) : Extension.Coefficient(filter.Kind, wanted, height);
                Plane? band = position % 2 == 0 ? low : high;
                window.Lines[tap] = band is null || sign == 0 ? Zeros : band.At(area.X, position >> 1);
                (window.EvenTaps[tap], window.OddTaps[tap]) = (phases.Even[tap] * sign, phases.Odd[tap] * sign);
            }
        }

        Filter(phases, windows, pairs, area.Width);
    }

    private void SynthesizeRow(float* low, float* high, int width, int firstPair, int endPair, float* row)
    {
        Polyphase phases = filter.Synthesis;
        int inside = Extension.HasLoneSample(filter.Kind, width) ? width - 1 : width;
        float lone = inside < width ? low[width / 2] : 0;
        int start = (2 * firstPair) + phases.First;
        for (int position = start < 0 ? start : inside; position <= (2 * endPair) - 2 + phases.Last; position = position == -1 ? inside : position + 1)
        {
            var (source, sign) = Extension.Coefficient(filter.Kind, position, width);
            (position % 2 == 0 ? low : high)[position >> 1] = sign == 0 ? 0 : sign * (source % 2 == 0 ? low : high)[source >> 1];
        }

        FilterAlong(phases, low + firstPair, high + firstPair, PairOutput.Interleaved(row), endPair - firstPair);
        if (inside < width)
        {
            row[width - 1] = lone * (RootTwo / 2);
        }
    }

    private void FilterAlong(Polyphase phases, float* evenInput, float* oddInput, PairOutput destination, int count)
    {
        for (int tap = 0; tap < phases.Length; tap++)
        {
            int position = phases.Positions[tap];
            windows->Lines[tap] = ((position & 1) == 0 ? evenInput : oddInput) + (position >> 1);
        }

        fixed (float* evenTaps = Fence.Input<float>(phases.Even), oddTaps = Fence.Input<float>(phases.Odd))
        {
            var window = new FilterWindow(windows->Lines, evenTaps, oddTaps) { Output = destination };
            Filter(phases, &window, 1, count);
        }
    }

    private void Filter(Polyphase phases, FilterWindow* first, int windowCount, int count)
    {
        if (!filter.IsInteger)
        {
            Kernel.Run(new Convolution(first, windowCount, phases.Length, count));
            return;
        }

        for (FilterWindow* window = first; window < first + windowCount; window++)
        {
            Kernel.Run(new Lifting(window->Lines, ReferenceEquals(phases, filter.Analysis), window->Output, count));
        }
    }

    private float* Scratch(int row, int half) => scratch + (((2 * row) + half) * scratchStride);
}

/// <summary>The subbands of one level of one channel, named by their horizontal and then their vertical filter.</summary>
internal readonly record struct BandSet(Plane Lowpass, Plane? HighLow = null, Plane? LowHigh = null, Plane? HighHigh = null);
