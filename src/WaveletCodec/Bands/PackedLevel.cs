using System.Runtime.InteropServices;
using WaveletCodec.Color;
using WaveletCodec.Transforms;

namespace WaveletCodec.Bands;

/// <summary>
/// One level of a decoded tile, as the cells that hold anything, still in steps and on the tile's colour axes. The finer levels are
/// most of the coefficients and mostly empty, so they wait for the inverse transform in this form. The memory is reused from tile to tile.
/// </summary>
internal sealed unsafe class PackedLevel
{
    private const int PageBytes = 32 << 10;

    private readonly Arena arena;
    private readonly Decomposition shape;
    private readonly Matrix3[] matrices;
    private readonly Cell* cells;
    private readonly int columns, rows;
    private readonly List<nint> pages = [];
    private long bytesUsed;
    private Region tile;

    public PackedLevel(Arena arena, Decomposition shape, Region largestTile, int level)
    {
        (this.arena, this.shape, Level, matrices) = (arena, shape, level, new Matrix3[shape.Channels * shape.Bands]);
        Region size = largestTile.Shrink(shape.Halvings(level));
        (columns, rows) = (Integers.DivideUp(size.Width, Cell.Width), Integers.DivideUp(size.Height, Cell.Height));
        cells = arena.Allocate<Cell>(CellCount);
    }

    public int Level { get; }

    /// <summary>The part of the whole image's level that the tile covers, at most.</summary>
    public Region Area => tile.Shrink(shape.Halvings(Level));

    private long CellCount => (long)columns * rows * matrices.Length;

    /// <summary>Starts a tile, all zero.</summary>
    public void MoveTo(Region area)
    {
        (tile, bytesUsed) = (area, 0);
        NativeMemory.Clear(cells, (nuint)(CellCount * sizeof(Cell)));
    }

    /// <summary>Says how a band's values become the transform's coefficients.</summary>
    public void SetMatrix(ChannelGroup group, int band, Matrix3 matrix)
    {
        (matrix[3], matrix[6]) = group.Count == 1 ? (matrix[0], matrix[0]) : (matrix[3], matrix[6]);
        matrices[(group.First * shape.Bands) + band] = matrix;
    }

    /// <summary>Makes a cell of floats or of 16-bit integers, which the caller fills. A cell outside the tile is filled for nothing.</summary>
    [MethodImpl(Kernel.Inline)]
    public TValue* Add<TValue>(ChannelGroup group, int channel, int band, int column, int row, float factor = 1)
        where TValue : unmanaged
    {
        int bytes = Cell.Size * sizeof(TValue);
        bytesUsed = (bytesUsed + bytes - 1) & -bytes;
        if (bytesUsed / PageBytes == pages.Count)
        {
            pages.Add((nint)arena.Allocate<byte>(PageBytes));
        }

        var values = (TValue*)(pages[(int)(bytesUsed / PageBytes)] + (nint)(bytesUsed % PageBytes));
        if ((uint)column < columns && (uint)row < rows)
        {
            At(group, band, column, row)[channel] = new() { Values = values, Factor = factor, IsNarrow = typeof(TValue) == typeof(short) };
            bytesUsed += bytes;
        }

        return values;
    }

    /// <summary>Writes a group's coefficients that lie both in an area of the level and in the destination's planes.</summary>
    public void Unpack(ChannelGroup group, Region wanted, Coefficients destination)
    {
        var (first, second, third) = group.Triple;
        for (int band = 0; band < shape.Bands; band++)
        {
            ReadOnlySpan<BandRows> planes = [destination.Rows(Level, first, band), destination.Rows(Level, second, band), destination.Rows(Level, third, band)];
            if (planes[0].IsNarrow)
            {
                Unpack<short>(group, band, wanted, planes);
            }
            else
            {
                Unpack<float>(group, band, wanted, planes);
            }
        }
    }

    // A whole cell would spill into the next tile, or out of the area that the planes hold.
    private static void UnpackPart<TTarget>(Cell* place, int channels, float* matrix, TTarget** targets, nint* offsets, Region part)
        where TTarget : unmanaged
    {
        TTarget* spare = Fence.Stack(stackalloc TTarget[3 * Cell.Size]);
        var spares = (TTarget**)Fence.Stack(stackalloc nint[] { (nint)spare, (nint)(spare + Cell.Size), (nint)(spare + (2 * Cell.Size)) });
        nint* lines = Fence.Stack(stackalloc nint[Cell.Height]);
        for (int line = 0; line < Cell.Height; line++)
        {
            lines[line] = line * Cell.Width;
        }

        Kernel.Run(new UnpackCells<TTarget>(place, 1, channels, matrix, spares, lines, (part.Y, part.Bottom)));
        for (int channel = 0; channel < channels; channel++)
        {
            for (int line = part.Y; line < part.Bottom; line++)
            {
                new Span<TTarget>(spares[channel] + lines[line] + part.X, part.Width).CopyTo(new(targets[channel] + offsets[line], part.Width));
            }
        }
    }

    private void Unpack<TTarget>(ChannelGroup group, int band, Region wanted, ReadOnlySpan<BandRows> planes)
        where TTarget : unmanaged
    {
        nint* offsets = Fence.Stack(stackalloc nint[Cell.Height]);
        float* matrix = Fence.Stack(stackalloc float[9]);
        var targets = (TTarget**)Fence.Stack(stackalloc nint[3]);
        for (int entry = 0; entry < 9; entry++)
        {
            matrix[entry] = matrices[(group.First * shape.Bands) + band][entry] * planes[0].Scale;
        }

        Region area = shape.Band(tile, Level, band), part = area.Intersect(wanted).Intersect(planes[0].Area);
        for (int y = part.Y, height; y < part.Bottom; y += height)
        {
            Checkpoint.Pass();
            var (row, firstLine) = Math.DivRem(y - area.Y, Cell.Height);
            height = Math.Min(Cell.Height - firstLine, part.Bottom - y);
            planes[0].Offsets(y, height, offsets + firstLine);
            for (int x = part.X, width; x < part.Right; x += width)
            {
                var (column, skipped) = Math.DivRem(x - area.X, Cell.Width);
                for (int channel = 0; channel < planes.Length; channel++)
                {
                    targets[channel] = planes[channel].Column<TTarget>(x);
                }

                int whole = skipped == 0 ? (part.Right - x) / Cell.Width : 0;
                width = whole > 0 ? whole * Cell.Width : Math.Min(Cell.Width - skipped, part.Right - x);
                if (whole > 0)
                {
                    Kernel.Run(new UnpackCells<TTarget>(At(group, band, column, row), whole, group.Count, matrix, targets, offsets, (firstLine, firstLine + height)));
                }
                else
                {
                    UnpackPart(At(group, band, column, row), group.Count, matrix, targets, offsets, new(skipped, firstLine, width, height));
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private Cell* At(ChannelGroup group, int band, int column, int row) =>
        cells + ((long)group.First * shape.Bands * rows * columns) + ((((((long)band * rows) + row) * columns) + column) * group.Count);
}
