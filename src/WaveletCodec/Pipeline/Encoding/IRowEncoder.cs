using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Encodes rows that come once, from top to bottom.</summary>
internal interface IRowEncoder : IDisposable
{
    void Add(Strip rows);

    CodedImage Finish();
}

internal static class RowEncoders
{
    /// <summary>Takes a whole image through an encoder, which it then disposes.</summary>
    public static CodedImage Encode(this IRowEncoder encoder, ImageRows image, Workers workers)
    {
        using (encoder)
        {
            foreach (Strip rows in image.Strips(Batching.Rows(workers)))
            {
                encoder.Add(rows);
            }

            return encoder.Finish();
        }
    }
}
