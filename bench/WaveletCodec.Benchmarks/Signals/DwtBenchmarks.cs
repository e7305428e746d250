using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using WaveletCodec.Signals;

namespace WaveletCodec.Benchmarks.Signals;

/// <summary>The 1-D transform's times beside the multiplication counts of Vetterli and Herley's section 4.</summary>
[Config(typeof(Columns))]
public abstract class DwtBenchmarks
{
    // Small enough that the bands stay off the heap for large objects, whose page faults would hide the arithmetic.
    private const int Samples = 1 << 14;

    private double[] signal = [];
    private FilterBank? bank;

    public abstract int Taps { get; set; }

    public abstract int Levels { get; set; }

    public abstract DwtMethod Form { get; set; }

    /// <summary>The time does not depend on the values, so any taps will do.</summary>
    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        signal = Noise(Samples);
        bank = FilterBank.FromStored(FilterBankKind.Orthonormal, Noise(Taps), Noise(Taps));

        double[] Noise(int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
    }

    [Benchmark]
    public Dwt Analyze() => Dwt.Analyze(signal, bank!, Levels, SignalExtension.Zero, Form);

    private sealed class Columns : ManualConfig
    {
        public Columns() => AddColumn(
            new ComputedColumn("ns/sample", "The fastest iteration's time for each input sample", (_, report) => report?.ResultStatistics?.Min / Samples),
            new ComputedColumn("Paper", "The paper's multiplications for each input sample", (run, _) => Multiplications(run)));

        /// <summary>Each stage has half the samples of the one before, so the tree costs less than two stages.</summary>
        private static double? Multiplications(BenchmarkCase run)
        {
            var (taps, levels) = ((int)run.Parameters[nameof(Taps)], (int)run.Parameters[nameof(Levels)]);
            double? stage = (DwtMethod)run.Parameters[nameof(Form)] switch
            {
                DwtMethod.Direct or DwtMethod.Polyphase => taps,
                DwtMethod.Fft => ((2 * taps * Math.Log2(taps)) + 8) / (taps + 2), // Equation (13)
                _ => null,
            };
            return stage * (2 - Math.ScaleB(2, -levels));
        }
    }
}
