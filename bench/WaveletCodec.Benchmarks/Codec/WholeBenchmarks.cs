using BenchmarkDotNet.Attributes;

namespace WaveletCodec.Benchmarks.Codec;

/// <summary>The public calls, warm and on one thread.</summary>
public class WholeBenchmarks
{
    private readonly PixelView image = BenchmarkImage.Load();
    private readonly PixelBuffer buffer = BenchmarkImage.Buffer();
    private byte[] file = [];

    [Params(Effort.Fast, Effort.Balanced, Effort.Best)]
    public Effort Effort { get; set; }

    [Params(false, true)]
    public bool IsLossless { get; set; }

    [GlobalSetup]
    public void Prepare() => file = Encode();

    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public byte[] Encode() => Wavelet.Encode(image, BenchmarkImage.Options(Effort, IsLossless));

    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public void Decode() => Wavelet.DecodeInto(new MemoryStream(file), buffer, new() { Threads = 1 });
}
