namespace WaveletCodec.Transforms;

/// <summary>
/// One step of a bank along rows or down columns, with one thread's scratch memory. Both directions filter whole lines:
/// down columns a line is a row, and along a row it is that row's even or odd half, shifted.
/// </summary>
internal sealed unsafe class LineFilter
{
    private const float RootTwo = 1.41421354f;

    private readonly WaveletFilter filter;
    private readonly float** lines;
    private readonly float* evenTaps, oddTaps, scratch;
    private readonly nint scratchStride;

    public LineFilter(Arena arena, WaveletFilter filter, int widestRow)
    {
        this.filter = filter;
        int window = Math.Max(filter.Analysis.Length, filter.Synthesis.Length), margin = Integers.RoundUp((2 * filter.Reach) + 2, Kernel.Lanes);
        lines = (float**)arena.Allocate<nint>(window);
        evenTaps = arena.Allocate<float>(window);
        oddTaps = arena.Allocate<float>(window);
        scratchStride = Integers.RoundUp((widestRow / 2) + 1, Kernel.Lanes) + (3 * margin) + Kernel.Lanes;
        scratch = arena.Allocate<float>((5 * scratchStride) + margin) + margin;
    }

    private float* Zeros => Scratch(4);

    public void AnalyzeRow(float* row, int width, float* low, float* high)
    {
        float* even = Scratch(0), odd = Scratch(1);
        int pairs = (width + 1) / 2;
        Kernel.Run(new SplitRow(row, even, odd, pairs));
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

    /// <summary>Makes row <paramref name="pair"/> of the lowpass and of the highpass half of a plane.</summary>
    public void AnalyzeColumns(Plane source, int pair, float* low, float* high)
    {
        (int width, int height) = (source.Area.Width, source.Area.Height);
        if (Extension.HasLoneSample(filter.Kind, height) && pair == height / 2)
        {
            Kernel.Run(new BlendRows(source.Row(height - 1), RootTwo, Zeros, 0, low, width));
            return;
        }

        Polyphase phases = filter.Analysis;
        for (int tap = 0; tap < phases.Length; tap++)
        {
            int position = (2 * pair) + phases.Positions[tap];
            lines[tap] = source.Row(position >= 0 && position < height - 1 ? position : Extension.Sample(filter.Kind, position, height));
        }

        Filter(phases, new(low, high), width);
    }

    /// <summary>Makes rows <c>2 * pair</c> and <c>2 * pair + 1</c> of the finer level, in the columns that its plane holds.</summary>
    /// <param name="bands">The four subbands. An absent one is zero.</param>
    /// <param name="size">The finer level's whole size.</param>
    /// <param name="pair">The row in the subbands.</param>
    /// <param name="finer">The plane to fill, whose area starts at an even column and row.</param>
    public void SynthesizePair(in BandSet bands, (int Width, int Height) size, int pair, Plane finer)
    {
        int firstPair = finer.Area.X / 2, endPair = (Math.Min(finer.Area.Right, size.Width) + 1) / 2;
        int left = Math.Max(0, firstPair - filter.Reach), right = endPair + filter.Reach;
        SynthesizeColumns(bands.Lowpass, bands.LowHigh, size.Height, pair, left, Math.Min(right, (size.Width + 1) / 2) - left, Scratch(0), Scratch(2));
        SynthesizeColumns(bands.HighLow, bands.HighHigh, size.Height, pair, left, Math.Min(right, size.Width / 2) - left, Scratch(1), Scratch(3));
        for (int row = 0; row < 2 && (2 * pair) + row < Math.Min(size.Height, finer.Area.Bottom); row++)
        {
            SynthesizeRow(Scratch(2 * row) - left, Scratch((2 * row) + 1) - left, size.Width, firstPair, endPair, finer.Row((2 * pair) + row));
        }
    }

    private void SynthesizeColumns(Plane? low, Plane? high, int height, int pair, int left, int count, float* even, float* odd)
    {
        if (Extension.HasLoneSample(filter.Kind, height) && pair == height / 2)
        {
            Kernel.Run(new BlendRows(low is null ? Zeros : low.At(left, pair), RootTwo / 2, Zeros, 0, even, count));
            return;
        }

        Polyphase phases = filter.Synthesis;
        for (int tap = 0; tap < phases.Length; tap++)
        {
            int wanted = (2 * pair) + phases.Positions[tap];
            var (position, sign) = wanted >= 0 && wanted < height - 1 ? (wanted, 1) : Extension.Coefficient(filter.Kind, wanted, height);
            Plane? band = position % 2 == 0 ? low : high;
            lines[tap] = band is null || sign == 0 ? Zeros : band.At(left, position >> 1);
            (evenTaps[tap], oddTaps[tap]) = (phases.Even[tap] * sign, phases.Odd[tap] * sign);
        }

        Filter(phases, evenTaps, oddTaps, new(even, odd), count);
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

        FilterAlong(phases, low + firstPair, high + firstPair, PairTarget.Interleaved(row), endPair - firstPair);
        if (inside < width)
        {
            row[width - 1] = lone * (RootTwo / 2);
        }
    }

    private void FilterAlong(Polyphase phases, float* evenInput, float* oddInput, PairTarget target, int count)
    {
        for (int tap = 0; tap < phases.Length; tap++)
        {
            int position = phases.Positions[tap];
            lines[tap] = ((position & 1) == 0 ? evenInput : oddInput) + (position >> 1);
        }

        Filter(phases, target, count);
    }

    private void Filter(Polyphase phases, PairTarget target, int count)
    {
        fixed (float* first = phases.Even, second = phases.Odd)
        {
            Filter(phases, first, second, target, count);
        }
    }

    private void Filter(Polyphase phases, float* firstTaps, float* secondTaps, PairTarget target, int count)
    {
        if (filter.IsInteger)
        {
            Kernel.Run(new Lifting(lines, ReferenceEquals(phases, filter.Analysis), target, count));
        }
        else
        {
            Kernel.Run(new Convolution(lines, firstTaps, secondTaps, phases.Length, target, count));
        }
    }

    private float* Scratch(int index) => scratch + (index * scratchStride);
}

/// <summary>The subbands of one level of one channel, named by their horizontal and then their vertical filter.</summary>
internal readonly record struct BandSet(Plane Lowpass, Plane? HighLow = null, Plane? LowHigh = null, Plane? HighHigh = null);
