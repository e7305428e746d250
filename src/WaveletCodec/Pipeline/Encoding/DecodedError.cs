using WaveletCodec.Container;
using WaveletCodec.Pipeline.Decoding;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Decodes a file that is not written yet, and compares it with its source.</summary>
internal static class DecodedError
{
    /// <summary>The mean squared difference over the source's real samples.</summary>
    public static double MeanSquare(ImageRows source, CodedImage coded, Workers workers)
    {
        PixelLayout layout = coded.Header.Layout;
        using var decoder = new FileDecoder(new FilePlan(coded.Header), coded.Chunks, workers);
        using var memory = new PooledPixels(source.Info.Width, Math.Min(Batching.Rows(workers), source.Info.Height), layout, mayBeShorter: true);
        double[] exact = new double[source.Info.Width * layout.Channels], decoded = new double[exact.Length];
        (double total, long count, var real) = (0, 0, new RealSamples(layout));
        foreach (var (strip, _) in StripBuffer.Of(source, memory.Buffer.View.Height, workers))
        {
            decoder.Read(memory.Buffer);
            for (int y = 0; y < strip.Height; y++)
            {
                SampleValues.Read(strip.Line(0, y), layout.SampleType, exact);
                SampleValues.Read(memory.Buffer.View.Line(0, y), layout.SampleType, decoded);
                for (int index = 0; index < exact.Length; index++)
                {
                    double difference = exact[index] - decoded[index];
                    (total, count) = real.Contains(exact[index]) ? (total + (difference * difference), count + 1) : (total, count);
                }
            }
        }

        return total / Math.Max(1, count);
    }
}
