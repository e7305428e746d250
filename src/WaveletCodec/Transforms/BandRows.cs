namespace WaveletCodec.Transforms;

/// <summary>Where the latest rows of a band lie, as floats or as 16-bit integers.</summary>
/// <param name="Origin">The area's first value, in the ring's first row.</param>
/// <param name="Stride">From one row to the next, in values.</param>
/// <param name="Area">The part of the whole image's band that passes through the ring.</param>
/// <param name="KeptRows">How many rows the ring has.</param>
/// <param name="IsNarrow">Whether the values are 16-bit integers.</param>
/// <param name="Scale">The value that stands for a coefficient of 1.</param>
internal readonly unsafe record struct BandRows(nint Origin, nint Stride, Region Area, int KeptRows, bool IsNarrow, float Scale)
{
    public static BandRows Of(Plane plane) => new((nint)plane.Row(plane.Area.Y), plane.Stride, plane.Area, plane.KeptRows, IsNarrow: false, Scale: 1);

    /// <summary>Where a column starts in the ring's first row.</summary>
    [MethodImpl(Kernel.Inline)]
    public TValue* Column<TValue>(int x)
        where TValue : unmanaged => (TValue*)Origin + (x - Area.X);

    /// <summary>How far from the ring's first row a row lies.</summary>
    [MethodImpl(Kernel.Inline)]
    public nint Offset(int y) => (y - Area.Y) % KeptRows * Stride;

    /// <summary>Lists the offsets of some rows that follow each other.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Offsets(int first, int count, nint* offsets)
    {
        nint offset = Offset(first), stride = Stride, end = KeptRows * stride;
        for (int row = 0; row < count; row++)
        {
            offsets[row] = offset;
            offset = offset + stride == end ? 0 : offset + stride;
        }
    }

    /// <summary>Copies coefficients out of a row.</summary>
    public void Read(int x, int y, Span<float> coefficients)
    {
        if (IsNarrow)
        {
            Kernel.Run(new WidenRow(Column<short>(x) + Offset(y), 1 / Scale, coefficients));
        }
        else
        {
            new Span<float>(Column<float>(x) + Offset(y), coefficients.Length).CopyTo(coefficients);
        }
    }

    /// <summary>Copies coefficients into a row, as nearly as it can hold them.</summary>
    public void Write(int x, int y, ReadOnlySpan<float> coefficients)
    {
        if (IsNarrow)
        {
            Kernel.Run(new NarrowRow(coefficients, Scale, Column<short>(x) + Offset(y)));
        }
        else
        {
            coefficients.CopyTo(new Span<float>(Column<float>(x) + Offset(y), coefficients.Length));
        }
    }
}
