namespace WaveletCodec.Transforms;

/// <summary>What <see cref="LineFilter"/> is to floats, for the levels that are 16-bit integers. Each thread has its own.</summary>
internal abstract unsafe class NarrowFilter(Arena arena, FilterBankKind kind, int widestRow)
{
    /// <summary>How many pairs of rows go down the columns together.</summary>
    public const int PairsAtOnce = 8;

    /// <summary>How many pairs to each side an output pair depends on.</summary>
    public const int Reach = 2;

    private const int MostLines = 2 * (PairsAtOnce + (2 * Reach));

    /// <summary>The input of some pairs, from <see cref="Reach"/> pairs before the first to as many after the last.</summary>
    private readonly short** lines = (short**)arena.Allocate<nint>(MostLines), outputs = (short**)arena.Allocate<nint>(2 * PairsAtOnce);

    // Rows between the two directions of a synthesis. The even columns of row y are row 2y here, and the odd ones follow.
    private NarrowPlane Scratch => field ??= Rows(4 * PairsAtOnce);

    // Lines past a border that have the opposite sign of their source, or are zero.
    private NarrowPlane Flipped => field ??= Rows(MostLines);

    /// <summary>The filter of the 9/7 bank, whose lengths are odd, or of the 6/10 bank.</summary>
    public static NarrowFilter Create(Arena arena, FilterBankKind kind, int widestRow) =>
        kind == FilterBankKind.OddLength ? new Lifted(arena, widestRow) : new Folded(arena, widestRow);

    public abstract void AnalyzeRow(short* row, int width, short* low, short* high);

    /// <summary>Makes up to <see cref="PairsAtOnce"/> rows of the lowpass and of the highpass half of a plane.</summary>
    public void AnalyzeColumns(NarrowPlane source, int firstPair, int pairs, NarrowPlane low, NarrowPlane high)
    {
        for (int line = 0; line < 2 * (Argument.InRange(pairs, 0, PairsAtOnce) + (2 * Reach)); line++)
        {
            lines[line] = source.Row(Source((2 * (firstPair - Reach)) + line, source.Area.Height, isSample: true).Position);
        }

        for (int row = 0; row < 2 * pairs; row++)
        {
            outputs[row] = (row % 2 == 0 ? low : high).Row(firstPair + (row / 2));
        }

        FilterColumns(pairs, source.Area.Width, isForward: true);
    }

    /// <summary>Makes two rows of the finer level from each row of the bands, in the columns that its plane holds.</summary>
    /// <param name="lowpass">The level's lowpass image.</param>
    /// <param name="bands">Its three bands.</param>
    /// <param name="size">The finer level's whole size.</param>
    /// <param name="firstPair">The first row in the bands.</param>
    /// <param name="endPair">The row after the last.</param>
    /// <param name="finer">The plane to fill, whose area starts at an even column and row.</param>
    public void Synthesize(NarrowPlane lowpass, NarrowPlane[] bands, (int Width, int Height) size, int firstPair, int endPair, NarrowPlane finer)
    {
        int firstColumn = finer.Area.X / 2, endColumn = (Math.Min(finer.Area.Right, size.Width) + 1) / 2;
        int left = Math.Max(0, firstColumn - Reach), right = Math.Min(endColumn + Reach, (size.Width + 1) / 2);
        for (int start = firstPair; start < endPair; start += PairsAtOnce)
        {
            Checkpoint.Pass();
            Region area = Integers.Between(left, start, right, Math.Min(start + PairsAtOnce, endPair));
            SynthesizeColumns(lowpass, bands[1], size.Height, area, 0);
            SynthesizeColumns(bands[0], bands[2], size.Height, area, 1);
            for (int y = 2 * start; y < Math.Min(2 * area.Bottom, Math.Min(size.Height, finer.Area.Bottom)); y++)
            {
                short* low = Scratch.Row(2 * (y - (2 * start))) - left, high = Scratch.Row((2 * (y - (2 * start))) + 1) - left;
                Extend(low, high, size.Width, firstColumn, endColumn, isSample: false);
                SynthesizeRow(low + firstColumn, high + firstColumn, finer.Row(y), endColumn - firstColumn);
            }
        }
    }

    /// <summary>Turns the lines into the outputs.</summary>
    protected abstract void FilterColumns(int pairs, int count, bool isForward);

    protected abstract void SynthesizeRow(short* low, short* high, short* row, int pairs);

    private NarrowPlane Rows(int count) => new(arena, new Region(0, 0, (widestRow / 2) + 1 + (2 * Reach), count), int.MaxValue);

    [MethodImpl(Kernel.Inline)]
    private (int Position, int Sign) Source(int position, int length, bool isSample) =>
        (uint)position < (uint)length ? (position, 1) : isSample ? (Extension.Sample(kind, position, length), 1) : Extension.Coefficient(kind, position, length);

    // Fills the places outside a line that some pairs reach.
    private void Extend(short* even, short* odd, int width, int firstPair, int endPair, bool isSample)
    {
        int start = 2 * (firstPair - Reach);
        for (int position = start < 0 ? start : width; position < 2 * (endPair + Reach); position = position == -1 ? width : position + 1)
        {
            var (source, sign) = Source(position, width, isSample);
            ((position & 1) == 0 ? even : odd)[position >> 1] = (short)(sign == 0 ? 0 : sign * ((source & 1) == 0 ? even : odd)[source >> 1]);
        }
    }

    private void SplitRow(short* row, int width, short* even, short* odd)
    {
        Kernel.RunOnShorts(new SplitNarrowRow(row, even, odd, (width + 1) / 2));
        Extend(even, odd, width, 0, (width + 1) / 2, isSample: true);
    }

    private void SynthesizeColumns(NarrowPlane low, NarrowPlane high, int height, Region area, int half)
    {
        for (int line = 0; line < 2 * (area.Height + (2 * Reach)); line++)
        {
            // A mirrored row may have left the window, but then it only reaches the row past the picture's end.
            var (position, sign) = Source((2 * (area.Y - Reach)) + line, height, isSample: false);
            short* source = ((position & 1) == 0 ? low : high).At(area.X, Math.Max(position >> 1, low.Area.Y));
            short* target = lines[line] = sign == 1 ? source : Flipped.Row(line);
            for (int x = 0; sign != 1 && x < area.Width; x++)
            {
                target[x] = (short)(sign * source[x]);
            }
        }

        for (int row = 0; row < 2 * area.Height; row++)
        {
            outputs[row] = Scratch.Row((2 * row) + half);
        }

        FilterColumns(area.Height, area.Width, isForward: false);
    }

    private sealed class Lifted(Arena arena, int widestRow) : NarrowFilter(arena, FilterBankKind.OddLength, widestRow)
    {
        public override void AnalyzeRow(short* row, int width, short* low, short* high)
        {
            SplitRow(row, width, low, high);
            Kernel.RunOnShorts(new LiftRow(low, high, (width + 1) / 2));
        }

        protected override void FilterColumns(int pairs, int count, bool isForward) =>
            Kernel.RunOnShorts(new LiftColumns(lines + (isForward ? 0 : 1), outputs, pairs, count, isForward));

        protected override void SynthesizeRow(short* low, short* high, short* row, int pairs) => Kernel.RunOnShorts(new UnliftRow(low, high, row, pairs));
    }

    private sealed class Folded(Arena arena, int widestRow) : NarrowFilter(arena, FilterBankKind.EvenLength, widestRow)
    {
        private NarrowPlane Halves => field ??= Rows(2);

        public override void AnalyzeRow(short* row, int width, short* low, short* high)
        {
            short* even = Halves.Row(0), odd = Halves.Row(1);
            SplitRow(row, width, even, odd);
            for (int line = 0; line < 2 * ((2 * Reach) + 1); line++)
            {
                lines[line] = (line % 2 == 0 ? even : odd) + (line / 2) - Reach;
            }

            Kernel.RunOnShorts(new FoldLines(lines, low, high, (width + 1) / 2));
        }

        protected override void FilterColumns(int pairs, int count, bool isForward)
        {
            for (int row = 0; row < 2 * pairs; row += 2)
            {
                if (isForward)
                {
                    Kernel.RunOnShorts(new FoldLines(lines + row, outputs[row], outputs[row + 1], count));
                }
                else
                {
                    Kernel.RunOnShorts(new UnfoldColumns(lines + row, outputs[row], outputs[row + 1], count));
                }
            }
        }

        protected override void SynthesizeRow(short* low, short* high, short* row, int pairs) => Kernel.RunOnShorts(new UnfoldRow(low, high, row, pairs));
    }
}
