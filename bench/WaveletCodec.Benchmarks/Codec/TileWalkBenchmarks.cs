using BenchmarkDotNet.Attributes;

namespace WaveletCodec.Benchmarks.Codec;

/// <summary>Walking a large file in the tiles of a map, beside one whole decode. Both are on one thread.</summary>
public class TileWalkBenchmarks
{
    private const int Side = 256, Copies = 8, Width = BenchmarkImage.Width, Height = Copies * BenchmarkImage.Height;

    private readonly DecodeOptions options = new() { Threads = 1 };
    private readonly PixelBuffer whole = new(new byte[3 * Width * Height], Width, Height, PixelLayout.Rgb8);
    private readonly PixelBuffer tile = new(new byte[3 * Side * Side], Side, Side, PixelLayout.Rgb8);
    private byte[] file = [];

    [Params(Effort.Fast, Effort.Balanced)]
    public Effort Effort { get; set; }

    [Params(false, true)]
    public bool IsLossless { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        byte[] pixels = [.. Enumerable.Repeat(BenchmarkImage.Load().Pixels.ToArray(), Copies).SelectMany(copy => copy)];
        file = Wavelet.Encode(new PixelView(pixels, Width, Height, PixelLayout.Rgb8), BenchmarkImage.Options(Effort, IsLossless));
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Width * Height)]
    public void Whole() => Wavelet.DecodeInto(file, whole, options);

    [Benchmark(OperationsPerInvoke = Width * Height)]
    public void Walk()
    {
        using var open = new WaveletFile(new MemoryStream(file), options: options);
        for (int place = 0; place < Width / Side * (Height / Side); place++)
        {
            open.DecodeInto(tile, new(place % (Width / Side) * Side, place / (Width / Side) * Side, Side, Side));
        }
    }
}
