namespace WaveletCodec.Transforms;

/// <summary>What <see cref="LineFilter"/> is to floats, for the levels that <see cref="NarrowLifting"/> runs. Each thread has its own.</summary>
internal sealed unsafe class NarrowFilter(Arena arena, int widestRow)
{
    /// <summary>How many pairs of rows go down the columns together.</summary>
    public const int PairsAtOnce = 8;

    /// <summary>How many pairs to each side an output pair depends on.</summary>
    public const int Reach = 2;

    private const int ExtraLines = 7;

    private readonly short** lines = (short**)arena.Allocate<nint>((2 * PairsAtOnce) + ExtraLines), outputs = (short**)arena.Allocate<nint>(2 * PairsAtOnce);

    // Rows between the two directions of a synthesis. The even columns of row y are row 2y here, and the odd ones follow.
    private NarrowPlane Scratch => field ??= new(arena, new Region(0, 0, (widestRow / 2) + 1 + (2 * Reach), 4 * PairsAtOnce), int.MaxValue);

    public static void AnalyzeRow(short* row, int width, short* low, short* high)
    {
        int pairs = (width + 1) / 2;
        Kernel.RunOnShorts(new SplitNarrowRow(row, low, high, pairs));
        Extend(low, high, width, 0, pairs);
        Kernel.RunOnShorts(new LiftRow(low, high, pairs));
    }

    /// <summary>Makes up to <see cref="PairsAtOnce"/> rows of the lowpass and of the highpass half of a plane.</summary>
    public void AnalyzeColumns(NarrowPlane source, int firstPair, int pairs, NarrowPlane low, NarrowPlane high)
    {
        for (int line = 0; line < (2 * Argument.InRange(pairs, 0, PairsAtOnce)) + ExtraLines; line++)
        {
            lines[line] = source.Row(Mirror((2 * firstPair) - 4 + line, source.Area.Height));
        }

        for (int row = 0; row < 2 * pairs; row++)
        {
            outputs[row] = (row % 2 == 0 ? low : high).Row(firstPair + (row / 2));
        }

        Kernel.RunOnShorts(new LiftColumns(lines, outputs, pairs, source.Area.Width, isForward: true));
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
            Region area = Integers.Between(left, start, right, Math.Min(start + PairsAtOnce, endPair));
            SynthesizeColumns(lowpass, bands[1], size.Height, area, 0);
            SynthesizeColumns(bands[0], bands[2], size.Height, area, 1);
            for (int y = 2 * start; y < Math.Min(2 * area.Bottom, Math.Min(size.Height, finer.Area.Bottom)); y++)
            {
                short* low = Scratch.Row(2 * (y - (2 * start))) - left, high = Scratch.Row((2 * (y - (2 * start))) + 1) - left;
                Extend(low, high, size.Width, firstColumn, endColumn);
                Kernel.RunOnShorts(new UnliftRow(low + firstColumn, high + firstColumn, finer.Row(y), endColumn - firstColumn));
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static int Mirror(int position, int length) => (uint)position < (uint)length ? position : Extension.Sample(FilterBankKind.OddLength, position, length);

    // Fills the places outside a line that some pairs reach.
    private static void Extend(short* even, short* odd, int width, int firstPair, int endPair)
    {
        int start = 2 * (firstPair - Reach);
        for (int position = start < 0 ? start : width; position < 2 * (endPair + Reach); position = position == -1 ? width : position + 1)
        {
            short* half = (position & 1) == 0 ? even : odd;
            half[position >> 1] = half[Mirror(position, width) >> 1];
        }
    }

    private void SynthesizeColumns(NarrowPlane low, NarrowPlane high, int height, Region area, int half)
    {
        for (int line = 0; line < (2 * area.Height) + ExtraLines; line++)
        {
            // A mirrored row may have left the window, but then it only reaches the row past the picture's end.
            int position = Mirror((2 * area.Y) - 3 + line, height);
            lines[line] = ((position & 1) == 0 ? low : high).At(area.X, Math.Max(position >> 1, low.Area.Y));
        }

        for (int row = 0; row < 2 * area.Height; row++)
        {
            outputs[row] = Scratch.Row((2 * row) + half);
        }

        Kernel.RunOnShorts(new LiftColumns(lines, outputs, area.Height, area.Width, isForward: false));
    }
}
