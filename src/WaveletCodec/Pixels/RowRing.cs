namespace WaveletCodec.Pixels;

/// <summary>The latest rows of an image, in the caller's own bytes, which take less room than floats.</summary>
internal sealed unsafe class RowRing(Arena arena, long rowBytes, int keptRows)
{
    private readonly byte* bytes = arena.Allocate<byte>(rowBytes * keptRows);
    private PixelLayout layout = PixelLayout.Gray8;

    private int LineBytes => (int)(rowBytes / layout.Planes);

    /// <summary>Keeps rows of a view, which start at row <paramref name="top"/> of the image.</summary>
    public void Take(Strip rows, int top)
    {
        var (view, firstRow, count) = rows;
        layout = view.Layout;
        for (int y = 0; y < count; y++)
        {
            for (int plane = 0; plane < layout.Planes; plane++)
            {
                view.Line(plane, firstRow + y).CopyTo(Row(top + y)[(plane * LineBytes)..]);
            }
        }
    }

    /// <summary>Reads a row as <see cref="RowReader"/> does.</summary>
    public void Read(int y, Plane[] channels) => RowReader.Read(Row(y), LineBytes, (int)(rowBytes / layout.BytesPerPixel), layout, channels);

    private Span<byte> Row(int y) => new(bytes + (y % keptRows * rowBytes), checked((int)rowBytes));
}
