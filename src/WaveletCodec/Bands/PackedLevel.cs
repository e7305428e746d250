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
            var planes = (destination.Detail(Level, first, band), destination.Detail(Level, second, band), destination.Detail(Level, third, band));
            Region area = shape.Band(tile, Level, band), part = area.Intersect(wanted).Intersect(planes.Item1.Area);
            for (int top = part.Y, bottom; top < part.Bottom && part.Width > 0; top = bottom)
            {
                Checkpoint.Pass();
                bottom = Math.Min(part.Bottom, area.Y + Integers.RoundUp(top + 1 - area.Y, Cell.Height));
                UnpackRow(group, band, area, Integers.Between(part.X, top, part.Right, bottom), planes);
            }
        }
    }

    private void UnpackRow(ChannelGroup group, int band, Region area, Region part, (Plane First, Plane Second, Plane Third) planes)
    {
        nint* offsets = Fence.Stack(stackalloc nint[Cell.Height]);
        float* matrix = Fence.Stack<float>(stackalloc float[9]);
        ((ReadOnlySpan<float>)matrices[(group.First * shape.Bands) + band]).CopyTo(new(matrix, 9));
        var (row, firstLine) = Math.DivRem(part.Y - area.Y, Cell.Height);
        for (int line = 0; line < part.Height; line++)
        {
            offsets[firstLine + line] = (nint)(planes.First.Row(part.Y + line) - planes.First.Row(part.Y));
        }

        for (int x = part.X, width; x < part.Right; x += width)
        {
            var (column, skipped) = Math.DivRem(x - area.X, Cell.Width);
            var target = new RowTriple(planes.First.At(x, part.Y), planes.Second.At(x, part.Y), planes.Third.At(x, part.Y));
            int whole = skipped == 0 ? (part.Right - x) / Cell.Width : 0;
            width = whole > 0 ? whole * Cell.Width : Math.Min(Cell.Width - skipped, part.Right - x);
            if (whole > 0)
            {
                Kernel.Run(new UnpackCells(At(group, band, column, row), whole, group.Count, matrix, target, offsets, (firstLine, firstLine + part.Height)));
            }
            else
            {
                UnpackPart(At(group, band, column, row), group.Count, matrix, target, offsets, new(skipped, firstLine, width, part.Height));
            }
        }
    }

    // A whole cell would spill into the next tile, or out of the area that the planes hold.
    private static void UnpackPart(Cell* place, int channels, float* matrix, RowTriple target, nint* offsets, Region part)
    {
        float* spare = Fence.Stack(stackalloc float[3 * Cell.Size]);
        nint* lines = Fence.Stack(stackalloc nint[Cell.Height]);
        for (int line = 0; line < Cell.Height; line++)
        {
            lines[line] = line * Cell.Width;
        }

        Kernel.Run(new UnpackCells(place, 1, channels, matrix, new(spare, spare + Cell.Size, spare + (2 * Cell.Size)), lines, (part.Y, part.Bottom)));
        for (int channel = 0; channel < channels; channel++)
        {
            float* plane = channel == 0 ? target.First : channel == 1 ? target.Second : target.Third;
            for (int line = part.Y; line < part.Bottom; line++)
            {
                new Span<float>(spare + (channel * Cell.Size) + lines[line] + part.X, part.Width).CopyTo(new(plane + offsets[line], part.Width));
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private Cell* At(ChannelGroup group, int band, int column, int row) =>
        cells + ((long)group.First * shape.Bands * rows * columns) + ((((((long)band * rows) + row) * columns) + column) * group.Count);
}
