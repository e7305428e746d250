namespace WaveletCodec.Bands;

/// <summary>Which blocks of a band hold anything. The others are all zero, and cost neither bits nor time.</summary>
internal sealed class BlockMap(int widestBand, int tallestBand)
{
    public const int Width = 2 * Kernel.Lanes, Height = 8;

    /// <summary>Kernels take a row's blocks in runs of at most this many, which keeps their scratch memory in the first cache.</summary>
    public const int LongestRun = 8;

    // One empty row above and one empty column to the left stand for the neighbours outside.
    private readonly int stride = Integers.DivideUp(widestBand, Width) + 1;
    private readonly bool[] active = new bool[(Integers.DivideUp(widestBand, Width) + 1) * (Integers.DivideUp(tallestBand, Height) + 1)];
    private readonly int[] list = new int[Integers.DivideUp(widestBand, Width)];

    public int Columns { get; private set; }

    public int Rows { get; private set; }

    public bool IsAnyActive => active.Contains(true);

    public ref bool this[int column, int row] => ref active[((row + 1) * stride) + column + 1];

    public void Reset(int width, int height)
    {
        (Columns, Rows) = (Integers.DivideUp(width, Width), Integers.DivideUp(height, Height));
        Array.Clear(active);
    }

    /// <summary>The active columns of a row of blocks, valid until the next call.</summary>
    public ReadOnlySpan<int> Active(int row)
    {
        int count = 0;
        for (int column = 0; column < Columns; column++)
        {
            list[count] = column;
            count += this[column, row] ? 1 : 0;
        }

        return list.AsSpan(0, count);
    }
}
