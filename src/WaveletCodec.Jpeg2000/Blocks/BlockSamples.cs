[module: SkipLocalsInit]

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>
/// One code-block's values, each a sign bit and a magnitude, within a border of zeros. An encoder's magnitudes are quantization indices.
/// A decoder's count half steps, and have a 1 below their last known bit, which puts them in the middle of what is still possible.
/// </summary>
internal sealed unsafe class BlockSamples(Arena arena)
{
    public const int MostSamples = 4096, LongestSide = 1024, Sign = int.MinValue, Magnitude = int.MaxValue;

    /// <summary>The most cells that a block takes with its border. That is a tall one, whose rows are mostly padding.</summary>
    public const int Capacity = ((LongestSide + 3) * 2 * Kernel.Lanes) + Kernel.Lanes;

    private readonly int* cells = arena.Allocate<int>(Capacity);

    public int Width { get; private set; }

    public int Height { get; private set; }

    /// <summary>Rows have whole vectors, and one more as the border.</summary>
    public nint Stride { get; private set; }

    /// <summary>The first sample's place among the cells.</summary>
    public nint Offset => Stride + Kernel.Lanes;

    /// <summary>The cells in use, with a row above and two below.</summary>
    public int Cells => (int)((Height + 3) * Stride) + Kernel.Lanes;

    public int* Origin => cells + Offset;

    /// <summary>Starts a block of zeros. Every kernel on blocks relies on this check of the size.</summary>
    public void Start(int width, int height)
    {
        Argument.InRange(width, 1, LongestSide);
        Argument.InRange(height, 1, MostSamples / (int)Math.Max(4, BitOperations.RoundUpToPowerOf2((uint)width)));
        Argument.InRange(width, 1, MostSamples / (int)Math.Max(4, BitOperations.RoundUpToPowerOf2((uint)height)));
        (Width, Height, Stride) = (width, height, Integers.RoundUp(width, Kernel.Lanes) + Kernel.Lanes);
        new Span<int>(cells, Cells).Clear();
    }

    public Span<int> Row(int y) => new(Origin + (y * Stride), Width);
}
