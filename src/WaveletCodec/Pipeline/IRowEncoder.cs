using WaveletCodec.Container;

namespace WaveletCodec.Pipeline;

/// <summary>Encodes rows that come once, when the caller has them.</summary>
internal interface IRowEncoder : IDisposable
{
    void Add(PixelView rows, CancellationToken cancellation);

    CodedImage Finish(CancellationToken cancellation);
}
