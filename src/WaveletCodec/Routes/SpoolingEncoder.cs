using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;

namespace WaveletCodec.Routes;

/// <summary>Puts rows aside until they are all there, for a route that reads them more than once.</summary>
internal sealed class SpoolingEncoder(ImageInfo image, EncodeOptions options, Workers workers) : IRowEncoder
{
    private readonly RowSpool spool = new(image);

    public void Add(Strip rows) => spool.Add(rows, workers.Cancellation);

    public CodedImage Finish() => ImageEncoder.Encode(spool.Rows, options, workers.Cancellation);

    public void Dispose() => spool.Dispose();
}
