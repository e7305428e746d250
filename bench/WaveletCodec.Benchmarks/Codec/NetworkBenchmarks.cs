using BenchmarkDotNet.Attributes;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Networks;
using WaveletCodec.Simd;
using WaveletCodec.Support;

namespace WaveletCodec.Benchmarks.Codec;

/// <summary>The layers of a tabled model's network, for each coefficient of a full run. Their time does not depend on the values.</summary>
public unsafe class NetworkBenchmarks : IDisposable
{
    private const int Stride = InputKernel.Stride, Rows = 64;

    private readonly Arena arena = new();
    private readonly short* inputs, outputs;
    private readonly nint* offsets;
    private ByteLayer[] network = [];

    public NetworkBenchmarks()
    {
        inputs = arena.Allocate<short>(Rows * Stride);
        outputs = arena.Allocate<short>(Rows * Stride);
        offsets = arena.Copy<nint>([.. Enumerable.Range(0, Rows).Select(row => (nint)row * Stride)]);
    }

    [Params(Effort.Balanced, Effort.Best)]
    public Effort Effort { get; set; }

    [GlobalSetup]
    public void Prepare() => network = TabledModel.Shipped(Models.For(Effort), isLossless: false)!.Networks[TabledModel.NetworkIndex(channel: 0, band: 1, parity: 0)];

    [Benchmark(OperationsPerInvoke = Stride)]
    public void Layers()
    {
        foreach (ByteLayer layer in network)
        {
            layer.Run(inputs, offsets, new AllInputs(layer.Pairs), outputs, Stride, Stride, isHidden: layer != network[^1], Kernel.VectorBits);
        }
    }

    public void Dispose()
    {
        arena.Dispose();
        GC.SuppressFinalize(this);
    }
}
