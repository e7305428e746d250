using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;

namespace WaveletCodec.Routes;

/// <summary>Puts rows aside, so that a search can read them more than once.</summary>
internal sealed class SpoolingEncoder(ImageInfo image, EncodeOptions options, Workers workers) : IRowEncoder
{
    private readonly Spool spool = new();
    private readonly int planes = image.Layout.Planes;

    private int LineBytes => checked(image.Width * image.Layout.PixelSize);

    public void Add(Strip rows)
    {
        for (int line = 0; line < rows.Count * planes; line++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            spool.Append(rows.View.Line(line % planes, rows.FirstRow + (line / planes)));
        }
    }

    public CodedImage Finish() => ImageEncoder.Encode(ImageRows.Of(image, ReadBack), options, workers.Cancellation);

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
