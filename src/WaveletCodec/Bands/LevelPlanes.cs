using System.Runtime.InteropServices;

namespace WaveletCodec.Bands;

/// <summary>What a plane of <see cref="LevelPlanes"/> holds for a channel. All values are in steps.</summary>
internal enum PlaneKind
{
    /// <summary>A band's quantized values, from which contexts come.</summary>
    Quantized,

    /// <summary>A band before quantization, in an encoder.</summary>
    Exact,

    /// <summary>A band's quantized values, moved to where the network expects the truth.</summary>
    Refined,

    /// <summary>One of the <see cref="Difference"/> kinds of the level's decoded lowpass band.</summary>
    Lowpass,

    /// <summary>A band's quantized values less the means that were predicted. This kind and the next two are only ever contexts.</summary>
    Miss,

    /// <summary>About how large each miss was expected to be.</summary>
    Expected,

    /// <summary>A band's parent, with each value repeated for its four children.</summary>
    Parent,
}

internal enum Difference
{
    X,
    Y,
    XY,
    XX,
    YY,
}

/// <summary>
/// One level of one tile, as the band coders see it. A row holds its even columns and then its odd ones, since those are
/// coded together. All planes share one stride and have borders of zeros, so that any neighbour in any
/// plane is one constant offset away.
/// </summary>
internal sealed unsafe class LevelPlanes
{
    public const int Differences = 5;

    private const int RowsAbove = 4, RowsBelow = 3, PlanesPerKind = 3 * Differences;

    private readonly Arena arena;
    private readonly nint planeSize;
    private readonly float*[] planes = new float*[4 * PlanesPerKind];

    public LevelPlanes(Arena arena, int width, int height)
    {
        this.arena = arena;
        HalfStride = Integers.RoundUp((width + 1) / 2, Kernel.Lanes) + Kernel.Lanes;
        planeSize = (Stride * (Integers.RoundUp(height, BlockMap.Height) + RowsAbove + RowsBelow)) + Kernel.Lanes;
    }

    /// <summary>From a row's even columns to its odd ones.</summary>
    public nint HalfStride { get; }

    public nint Stride => 2 * HalfStride;

    /// <summary>The first sample of a plane. Planes are made on first use.</summary>
    public float* this[PlaneKind kind, int channel, int index]
    {
        get
        {
            ref float* plane = ref planes[Place(kind, channel, index)];
            if (plane is null)
            {
                plane = arena.Allocate<float>(planeSize) + (RowsAbove * Stride) + Kernel.Lanes;
            }

            return plane;
        }
    }

    public bool Has(PlaneKind kind, int channel, int index) => planes[Place(kind, channel, index)] is not null;

    public nint Offset(int x, int y) => (y * Stride) + ((x & 1) * HalfStride) + (x >> 1);

    public void Clear(float* plane) => NativeMemory.Clear(plane - (RowsAbove * Stride) - Kernel.Lanes, (nuint)planeSize * sizeof(float));

    public void Clear(PlaneKind kind)
    {
        for (int index = (int)kind * PlanesPerKind; index < ((int)kind + 1) * PlanesPerKind; index++)
        {
            if (planes[index] is not null)
            {
                Clear(planes[index]);
            }
        }
    }

    public void ClearBlock(float* block)
    {
        for (nint line = 0; line < 2 * BlockMap.Height; line++)
        {
            Unsafe.InitBlock(block + (line * HalfStride), 0, Kernel.Lanes * sizeof(float));
        }
    }

    /// <summary>Zeroes what vectors wrote past the end of a row.</summary>
    public void TrimRow(float* row, int width)
    {
        int written = Integers.RoundUp((width + 1) / 2, Kernel.Lanes);
        if (width < 2 * written)
        {
            new Span<float>(row + ((width + 1) / 2), written - ((width + 1) / 2)).Clear();
            new Span<float>(row + HalfStride + (width / 2), written - (width / 2)).Clear();
        }
    }

    private static int Place(PlaneKind kind, int channel, int index) => ((int)kind * PlanesPerKind) + (channel * Differences) + index;
}
