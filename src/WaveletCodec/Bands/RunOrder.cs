namespace WaveletCodec.Bands;

/// <summary>Coefficients that do not depend on each other: one parity of some active blocks in one row.</summary>
internal readonly ref struct Run(int y, int parity, ReadOnlySpan<int> blocks)
{
    public int Y { get; } = y;

    public int Parity { get; } = parity;

    public ReadOnlySpan<int> Blocks { get; } = blocks;

    /// <summary>How many lanes the run fills, those past the band's edge included.</summary>
    public int Lanes => Blocks.Length * Kernel.Lanes;

    /// <summary>Where a lane lies in its half of the row.</summary>
    [MethodImpl(Kernel.Inline)]
    public nint Place(int lane) => (Blocks[lane >> 4] * Kernel.Lanes) + (lane & (Kernel.Lanes - 1));
}

/// <summary>Goes through a band's runs in coding order: row by row, the even columns and then the odd ones.</summary>
internal ref struct RunOrder(Band band)
{
    private ReadOnlySpan<int> active;
    private int line = -1, start;

    public readonly Run Current => new(line >> 1, line & 1, active.Slice(start, Math.Min(BlockMap.LongestRun, active.Length - start)));

    public readonly RunOrder GetEnumerator() => this;

    public bool MoveNext()
    {
        for (start += BlockMap.LongestRun; start >= active.Length; start = 0)
        {
            if (++line >= 2 * band.Height)
            {
                return false;
            }

            if (line % (2 * BlockMap.Height) == 0)
            {
                active = band.Blocks.Active(line / (2 * BlockMap.Height));
            }
        }

        return true;
    }
}
