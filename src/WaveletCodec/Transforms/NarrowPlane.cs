namespace WaveletCodec.Transforms;

/// <summary>A <see cref="Plane"/> of 16-bit integers. Each row has room for one of the widest vectors before it, and two after it.</summary>
internal sealed unsafe class NarrowPlane(Arena arena, Region area, long keptRows)
{
    /// <summary>The integers in the widest vector.</summary>
    public const int Lanes = 2 * Plane.Lanes;

    private readonly Plane pairs = new(arena, new Region(0, area.Y, (area.Width + 1) / 2, area.Height), keptRows);

    public Region Area => area;

    [MethodImpl(Kernel.Inline)]
    public short* Row(int y) => (short*)pairs.Row(y);

    [MethodImpl(Kernel.Inline)]
    public short* At(int x, int y) => Row(y) + (x - area.X);

    public BandRows Rows(float scale) => new((nint)Row(area.Y), 2 * pairs.Stride, area, pairs.KeptRows, IsNarrow: true, scale);
}
