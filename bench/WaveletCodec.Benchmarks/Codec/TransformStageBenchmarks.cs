using BenchmarkDotNet.Attributes;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Pipeline;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Support;
using WaveletCodec.Transforms;

namespace WaveletCodec.Benchmarks.Codec;

/// <summary>Between pixels and coefficients. The finest levels of 9/7 and 6/10 are 16-bit integers, and all of 10/18 is floats.</summary>
public class TransformStageBenchmarks : IDisposable
{
    private readonly Workers workers = new(1);
    private readonly PixelView image = BenchmarkImage.Load();
    private readonly PixelBuffer buffer = BenchmarkImage.Buffer();
    private ImageAnalysis analysis = null!;

    [Params("9/7", "6/10", "10/18")]
    public string Bank { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        var options = new EncodeOptions { Effort = Effort.Fast, Tune = Tune.Psnr, Filter = FilterBank.Named(Bank) };
        WaveletCoding coding = EncoderChoices.Coding(ImageRows.Of(image).Info, options, step: 16);
        analysis = new ImageAnalysis(coding, workers);
        Analyze();
    }

    [GlobalCleanup]
    public void Dispose()
    {
        analysis?.Dispose();
        GC.SuppressFinalize(this);
    }

    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public int Analyze()
    {
        analysis.Rewind();
        return analysis.Push(new Strip(image)).Count();
    }

    /// <summary>The analysis keeps only its latest rows, which come round again here. The time does not depend on their values.</summary>
    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public void Synthesize()
    {
        using var arena = new Arena();
        int rows = Batching.Rows(workers);
        var synthesizer = new Synthesizer(arena, analysis.Coefficients, reduce: 0, workers, rows, mayStayNarrow: true);
        var writer = new RowWriter(arena, image.Layout, image.Width, gain: 1);
        for (int y = 0; y < image.Height; y++)
        {
            synthesizer.MakeRows(Integers.RoundUp(y + 1, rows));
            if (synthesizer.NarrowOutput is { } narrow)
            {
                writer.Write(narrow, 0, y, buffer, y);
            }
            else
            {
                writer.Write(synthesizer.Output, 0, y, buffer, y);
            }
        }
    }
}
