using System.Runtime.InteropServices;

namespace WaveletCodec.Support;

/// <summary>
/// Floats for an area of an image or subband. A plane may keep only its latest rows, as a ring.
/// There is a spare row above and below, and each row has room on both sides for a kernel's last vectors.
/// </summary>
internal sealed unsafe class Plane
{
    /// <summary>The floats in the widest vector, for which every row has room.</summary>
    public const int Lanes = 16;

    private readonly float* origin;
    private readonly int keptRows;

    public Plane(Arena arena, Region area, long keptRows = int.MaxValue)
    {
        Area = area;
        this.keptRows = (int)Math.Max(1, Math.Min(keptRows, area.Height));
        Stride = Integers.RoundUp(area.Width, 2 * Lanes) + (3 * Lanes);
        origin = arena.Allocate<float>((Stride * (this.keptRows + 2L)) + Lanes) + Stride + Lanes;
    }

    public Plane(Arena arena, int width, int height)
        : this(arena, new Region(0, 0, width, height))
    {
    }

    private Plane(Plane larger, int width, int height)
    {
        origin = larger.origin;
        (Area, Stride, keptRows) = (new Region(0, 0, width, height), larger.Stride, Math.Max(1, height));
    }

    public Region Area { get; }

    public nint Stride { get; }

    public int KeptRows => keptRows;

    /// <summary>The sample at a place in the whole image or subband, which must lie in <see cref="Area"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(int x, int y) => origin + ((y - Area.Y) % keptRows * Stride) + (x - Area.X);

    public float* Row(int y) => At(Area.X, y);

    public Span<float> Span(int y) => new(Row(y), Area.Width);

    /// <summary>The top left of the same memory, as a smaller plane.</summary>
    public Plane Resized(int width, int height) =>
        new(this, Argument.InRange(width, 0, Area.Width), Argument.InRange(height, 0, keptRows));

    public void Clear() => NativeMemory.Clear(origin, (nuint)(Stride * keptRows * sizeof(float)));
}
