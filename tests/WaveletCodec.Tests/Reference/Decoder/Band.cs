namespace WaveletCodec.Tests.Reference;

/// <summary>Section 5: one detail band of one channel of a tile, with the bands that its contexts look at.</summary>
internal sealed class Band(Band[][] level, int c, int number, Plane quantized, float step, Plane parent)
{
    public const int BlockWidth = 32;
    public const int BlockHeight = 8;

    /// <summary>The channel's place in its group.</summary>
    public int C => c;

    public int Number => number;

    public float Step => step;

    public Plane Quantized => quantized;

    public Plane Results { get; } = new(quantized.Width, quantized.Height);

    /// <summary>The next coarser band, as quantized values times their step.</summary>
    public Plane Parent => parent;

    /// <summary>1 for each active block.</summary>
    public Plane Active { get; } = new(Arithmetic.Up(quantized.Width, 5), Arithmetic.Up(quantized.Height, 3));

    /// <summary>Another band of this level and group.</summary>
    public Band Other(int channel, int band) => level[channel][band];

    public Plane Dequantized() => Plane.Of(quantized.Width, quantized.Height, (x, y) => quantized[x, y] * step);

    /// <summary>The runs of the active blocks, in the order in which they are read.</summary>
    public IEnumerable<Run> Runs() =>
        from y in Enumerable.Range(0, quantized.Height)
        from parity in Enumerable.Range(0, 2)
        from blocks in Enumerable.Range(0, Active.Width).Where(column => Active[column, y / BlockHeight] == 1).Chunk(8)
        let columns = blocks.SelectMany(block => Enumerable.Range(block * BlockWidth, BlockWidth))
        select new Run(y, parity, [.. columns.Where(x => x % 2 == parity && x < quantized.Width)]);
}

internal sealed record Run(int Y, int Parity, int[] Columns);
