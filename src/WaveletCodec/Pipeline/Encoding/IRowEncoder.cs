using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Encodes rows that come once, from top to bottom.</summary>
internal interface IRowEncoder : IDisposable
{
    void Add(Strip rows);

    CodedImage Finish();
}
