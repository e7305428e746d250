using BenchmarkDotNet.Attributes;
using WaveletCodec.Signals;

namespace WaveletCodec.Benchmarks.Signals;

/// <summary>A growing tree beside its first stage, with the 32 taps of the paper's examples and at the length at which the FFT wins.</summary>
public class DwtTreeBenchmarks : DwtBenchmarks
{
    [Params(32, 128)]
    public override int Taps { get; set; }

    [Params(1, 2, 6)]
    public override int Levels { get; set; }

    [Params(DwtMethod.Direct, DwtMethod.Polyphase, DwtMethod.Fft, DwtMethod.FourierStages)]
    public override DwtMethod Form { get; set; }
}
