using System.Runtime.InteropServices;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling.Quads;

/// <summary>A band of a tile as the quad model sees it. Band 1 is transposed, so that edges run down it as they do in band 0.</summary>
/// <param name="Area">Where it lies in the whole image's band.</param>
/// <param name="IsTransposed">Whether its columns are the image's rows.</param>
/// <param name="Kind">0 for a band of edges, and 1 for the others.</param>
/// <param name="FirstPlace">Where its blocks start in a row of the blocks of all bands.</param>
internal readonly record struct QuadBand(Region Area, bool IsTransposed, int Kind, int FirstPlace)
{
    public int Width { get; } = IsTransposed ? Area.Height : Area.Width;

    public int Height { get; } = IsTransposed ? Area.Width : Area.Height;

    public int Columns => Integers.DivideUp(Width, QuadBlock.Side);

    public int Rows => Integers.DivideUp(Height, QuadBlock.Side);

    /// <summary>The count of places up to the spare one after this band.</summary>
    public int EndPlace => FirstPlace + Columns + 1;

    public static QuadBand[] Of(Decomposition shape, Region tile, int level)
    {
        var bands = new QuadBand[shape.Bands];
        for (int index = 0; index < bands.Length; index++)
        {
            bands[index] = new(shape.Band(tile, level, index), index == 1, index == bands.Length - 1 ? 1 : 0, index == 0 ? 1 : bands[index - 1].EndPlace);
        }

        return bands;
    }

    /// <summary>A block's column and row among the blocks of the band as it lies in the image.</summary>
    public (int Column, int Row) InImage(int column, int row) => IsTransposed ? (row, column) : (column, row);
}

/// <summary>The magnitudes of a band, which are the contexts of the next finer one: a quad there lies over one coefficient here.</summary>
internal sealed unsafe class ParentBand(Arena arena)
{
    private short* memory;
    private long capacity;

    public nint Stride { get; private set; }

    /// <summary>Makes it all zero, with a border, and large enough for its own blocks and for the quads of its child.</summary>
    public void Reset(QuadBand child)
    {
        Stride = ((nint)child.Columns * QuadBlock.Quads) + (2 * QuadBlock.Quads);
        long count = (Stride * (((long)child.Rows * QuadBlock.Quads) + QuadBlock.Quads + 2)) + QuadBlock.Quads;
        if (count > capacity)
        {
            capacity = Math.Max(count, 2 * capacity);
            memory = arena.Allocate<short>(capacity);
        }

        NativeMemory.Clear(memory, (nuint)count * sizeof(short));
    }

    public short* At(int x, int y) => memory + ((y + 1L) * Stride) + QuadBlock.Quads + x;
}
