namespace WaveletCodec.Modeling.Quads;

/// <summary>A block of 16x16 coefficients that holds something, and where its contexts are.</summary>
internal unsafe struct QuadBlock
{
    /// <summary>A block's side, in coefficients and in quads.</summary>
    public const int Side = 16, Quads = 8, Size = Side * Side;

    public int Band, Column, Kind;

    /// <summary>How many of its columns and rows of quads lie in the band.</summary>
    public int Columns, Rows;
    public float* Weights;

    /// <summary>Its part of <see cref="QuadStrip.Above"/>.</summary>
    public float* Above;

    /// <summary>The sums of the same quads in the channel before.</summary>
    public float* Guide;

    /// <summary>Its corner in the magnitudes of the parent band, and in those of its own, which the next level needs.</summary>
    public short* Parent, Child;
    public nint ParentStride, ChildStride;
}

/// <summary>
/// One channel's part of a row of blocks, in all bands of a level. Only the active blocks are here, side by side, so that a row of quads
/// is one batch. Such a row is five lines: the top left, top right, bottom left and bottom right coefficients, and the sum of their magnitudes.
/// </summary>
internal sealed unsafe class QuadStrip
{
    public const int Lines = 5, SumLine = 4;

    private readonly float* values;

    /// <param name="arena">Where it lives.</param>
    /// <param name="places">How many blocks a row can have, with a spare one before, between and after the bands.</param>
    public QuadStrip(Arena arena, int places)
    {
        // An odd count keeps the lines from falling on the same sets of the cache.
        Stride = (nint)(places | 1) * QuadBlock.Quads;
        values = arena.Allocate<float>(QuadBlock.Quads * Lines * Stride);
        Above = arena.Allocate<float>(3 * Stride);
        Blocks = arena.Allocate<QuadBlock>(places);
        Slots = new int[places];
    }

    /// <summary>From one line to the next.</summary>
    public nint Stride { get; }

    /// <summary>Three lines for the latest row of quads, by place: their sums, and their bottom left and bottom right coefficients.</summary>
    public float* Above { get; }

    public QuadBlock* Blocks { get; }

    public int Count { get; set; }

    /// <summary>For each place, one more than its block's index in <see cref="Blocks"/>, or 0 if that is not active.</summary>
    public int[] Slots { get; }

    /// <summary>Sums that stay zero, since the spare places keep blocks from reaching them.</summary>
    public float* NoSums => Row(0) + ((SumLine + 1) * Stride) - QuadBlock.Quads;

    public float* Row(int row) => values + (row * Lines * Stride);

    public void ClearAbove(int places)
    {
        for (int line = 0; line < 3; line++)
        {
            new Span<float>(Above + (line * Stride), places * QuadBlock.Quads).Clear();
        }
    }

    /// <summary>Deals a block's coefficients out to the lines of the next free slot.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Put<T>(float* block)
        where T : struct, IFloats<T>
    {
        float* line = values + (Count * QuadBlock.Quads);
        for (nint y = 0, stride = Stride; y < QuadBlock.Side; line += (2 + (y & 1)) * stride, y++, block += QuadBlock.Side)
        {
            for (int x = 0; x < QuadBlock.Quads; x += T.Count)
            {
                var (left, right) = T.Split(T.Load(block + (2 * x)), T.Load(block + (2 * x) + T.Count));
                left.Store(line + x);
                right.Store(line + stride + x);
            }
        }
    }

    /// <summary>Undoes <see cref="Put"/> for a slot.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Take<T>(int slot, float* block)
        where T : struct, IFloats<T>
    {
        float* line = values + (slot * QuadBlock.Quads);
        for (nint y = 0, stride = Stride; y < QuadBlock.Side; line += (2 + (y & 1)) * stride, y++, block += QuadBlock.Side)
        {
            for (int x = 0; x < QuadBlock.Quads; x += T.Count)
            {
                var (first, second) = T.Merge(T.Load(line + x), T.Load(line + stride + x));
                first.Store(block + (2 * x));
                second.Store(block + (2 * x) + T.Count);
            }
        }
    }
}
