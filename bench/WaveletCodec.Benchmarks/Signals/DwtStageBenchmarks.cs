using BenchmarkDotNet.Attributes;
using WaveletCodec.Signals;

namespace WaveletCodec.Benchmarks.Signals;

/// <summary>One stage at each filter length, to find where the FFT wins.</summary>
public class DwtStageBenchmarks : DwtBenchmarks
{
    [Params(8, 16, 32, 64, 96, 128, 160, 192, 256)]
    public override int Taps { get; set; }

    [Params(1)]
    public override int Levels { get; set; }

    [Params(DwtMethod.Direct, DwtMethod.Polyphase, DwtMethod.Fft)]
    public override DwtMethod Form { get; set; }
}
