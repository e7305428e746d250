namespace WaveletCodec.Pixels;

/// <summary>Turns rows of a file's own samples into a caller's layout.</summary>
internal sealed class LayoutConverter(Arena arena, PixelLayout source, int width)
{
    private RowWriter? writer;
    private Plane[]? planes;

    public void Convert(PixelView rows, PixelBuffer buffer, int firstRow)
    {
        for (int y = 0; y < rows.Height; y++)
        {
            if (source.IsWide)
            {
                ChannelOrder.Scatter(rows.Line(0, y), buffer, firstRow + y);
            }
            else
            {
                RowReader.Read(rows, y, planes ??= [.. Enumerable.Range(0, source.Channels).Select(_ => new Plane(arena, width, 1))]);
                (writer ??= new RowWriter(arena, source, width, gain: 1)).Write(planes, 0, 0, buffer, firstRow + y);
            }
        }
    }
}
