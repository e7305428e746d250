using WaveletCodec.Container;
using WaveletCodec.Pipeline;
using WaveletCodec.Pixels;

namespace WaveletCodec.RateControl;

/// <summary>Decodes a coded image beside its source, a band at a time.</summary>
internal static unsafe class DecodedError
{
    /// <summary>The sum of squared differences over all samples.</summary>
    public static double Of(CodedImage coded, ImageRows source, Workers workers)
    {
        Header header = coded.Header;
        using var arena = new Arena();
        using var decoder = new ImageDecoder(new DecodePlan(header), coded.Chunks, workers);
        using var band = new PooledPixels(header.Width, Math.Min(Batching.Rows(workers), header.Height), header.Layout, mayBeShorter: true);
        Plane[] original = Rows(), decoded = Rows();
        double total = 0;
        source.ReadInBands(band.Buffer.View.Height, (view, firstRow, count) =>
        {
            PixelBuffer buffer = band.Top(count);
            decoder.Read(buffer);
            for (int y = 0; y < count; y++)
            {
                RowReader.Read(view, firstRow + y, original);
                RowReader.Read(buffer.View, y, decoded);
                for (int channel = 0; channel < original.Length; channel++)
                {
                    total += SquaredDistance.Of(original[channel].Row(0), decoded[channel].Row(0), header.Width);
                }
            }
        });
        return total;

        Plane[] Rows() => [.. Enumerable.Range(0, header.Layout.Channels).Select(_ => new Plane(arena, header.Width, 1))];
    }
}
