using WaveletCodec.Container;
using WaveletCodec.Pipeline;
using WaveletCodec.Pixels;

namespace WaveletCodec.RateControl;

/// <summary>Puts rows aside, so that a search can read them more than once.</summary>
internal sealed class SpoolingEncoder(ImageInfo image, EncodeOptions options) : IRowEncoder
{
    private readonly Spool spool = new();
    private readonly int planes = image.Layout.Planes;

    private int LineBytes => checked(image.Width * image.Layout.PixelSize);

    public void Add(PixelView rows, CancellationToken cancellation)
    {
        for (int line = 0; line < rows.Height * planes; line++)
        {
            cancellation.ThrowIfCancellationRequested();
            spool.Append(rows.Line(line % planes, line / planes));
        }
    }

    public CodedImage Finish(CancellationToken cancellation) => Targets.Encode(ImageRows.Of(image, ReadBack), options, cancellation);

    public void Dispose() => spool.Dispose();

    // The spool has a row's planes together, and a planar band has a plane's rows together.
    private int Place(int line, int rows) => (line % planes * rows) + (line / planes);

    private void ReadBack(int firstRow, int rowCount, Span<byte> destination)
    {
        for (int line = 0; line < rowCount * planes; line++)
        {
            spool.Read((((long)firstRow * planes) + line) * LineBytes, destination.Slice(Place(line, rowCount) * LineBytes, LineBytes));
        }
    }
}
