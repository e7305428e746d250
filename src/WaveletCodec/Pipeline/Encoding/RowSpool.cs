using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Rows that are put aside, so that they can be read more than once.</summary>
internal sealed class RowSpool(ImageInfo image) : IDisposable
{
    private readonly Spool spool = new();
    private readonly int planes = image.Layout.Planes;

    public ImageRows Rows => ImageRows.Of(image, ReadBack);

    private int LineBytes => checked(image.Width * image.Layout.PixelSize);

    /// <summary>The first rows, while the rest are still to come.</summary>
    public ImageRows Top(int rows) => ImageRows.Of(image with { Height = rows }, ReadBack);

    public void Add(Strip rows, CancellationToken cancellation)
    {
        for (int line = 0; line < rows.Count * planes; line++)
        {
            cancellation.ThrowIfCancellationRequested();
            spool.Append(rows.View.Line(line % planes, rows.FirstRow + (line / planes)));
        }
    }

    public void ForgetAbove(int row) => spool.ForgetBefore((long)row * planes * LineBytes);

    public void Dispose() => spool.Dispose();

    // The spool has a row's planes together, and a planar strip has a plane's rows together.
    private int Place(int line, int rows) => (line % planes * rows) + (line / planes);

    private void ReadBack(int firstRow, int rowCount, Span<byte> destination)
    {
        for (int line = 0; line < rowCount * planes; line++)
        {
            spool.Read((((long)firstRow * planes) + line) * LineBytes, destination.Slice(Place(line, rowCount) * LineBytes, LineBytes));
        }
    }
}
