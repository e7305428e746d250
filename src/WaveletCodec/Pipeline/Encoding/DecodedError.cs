using WaveletCodec.Container;
using WaveletCodec.Metrics;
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
        double[] exact = new double[source.Info.Width * layout.Channels], decoded = new double[exact.Length];
        (double total, long count, var real) = (0, 0, new RealSamples(layout));
        foreach (var (original, result) in Strips(source, coded, workers))
        {
            for (int y = 0; y < original.Height; y++)
            {
                SampleValues.Read(original.Line(0, y), layout.SampleType, exact);
                SampleValues.Read(result.Line(0, y), layout.SampleType, decoded);
                for (int index = 0; index < exact.Length; index++)
                {
                    double difference = exact[index] - decoded[index];
                    (total, count) = real.Contains(exact[index]) ? (total + (difference * difference), count + 1) : (total, count);
                }
            }
        }

        return total / Math.Max(1, count);
    }

    /// <summary>The picture's score by eye.</summary>
    public static double Score(ImageRows source, CodedImage coded, Workers workers)
    {
        using var arena = new Arena();
        var metric = new Ssimulacra2(arena, source.Info.Width, source.Info.Height, coded.Header.Layout);
        foreach (var (original, result) in Strips(source, coded, workers))
        {
            metric.Add(original, result);
        }

        return metric.Score;
    }

    // The last decoded strip may have more rows than the source's.
    private static IEnumerable<(PixelView Original, PixelView Decoded)> Strips(ImageRows source, CodedImage coded, Workers workers)
    {
        using var decoder = new FileDecoder(new FilePlan(coded.Header), coded.Chunks, workers);
        using var memory = new PooledPixels(source.Info.Width, Math.Min(Batching.Rows(workers), source.Info.Height), coded.Header.Layout, mayBeShorter: true);
        foreach (var (strip, _) in StripBuffer.Of(source, memory.Buffer.View.Height, workers))
        {
            decoder.Read(memory.Buffer);
            yield return (strip, memory.Buffer.View);
        }
    }
}
