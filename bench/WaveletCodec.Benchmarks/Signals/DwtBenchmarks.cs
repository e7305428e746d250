using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using WaveletCodec.Signals;

namespace WaveletCodec.Benchmarks.Signals;

/// <summary>
/// The 1-D transform's times beside the multiplication counts of Vetterli and Herley's section 4. Bands are allocated
/// beforehand, since the page faults of fresh memory would hide the arithmetic.
/// </summary>
[Config(typeof(Columns))]
public abstract class DwtBenchmarks
{
    private const int Samples = 1 << 16;

    private readonly List<(double[] Input, double[][] Bands)> runs = [];
    private IDwtForm? form;

    public abstract int Taps { get; set; }

    public abstract int Levels { get; set; }

    public abstract DwtMethod Form { get; set; }

    /// <summary>The time does not depend on the values, so any taps will do.</summary>
    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        var bank = new PaddedBank(Noise(Taps), Noise(Taps));
        form = IDwtForm.Create(Form, bank);
        double[] lowpass = Noise(Samples);
        foreach (int[] stages in Enumerable.Range(1, Levels).Chunk(form.MaxStages))
        {
            double[] input = lowpass;
            double[][] details = Array.ConvertAll(stages, _ => lowpass = new double[bank.BandLength(lowpass.Length)]);
            lowpass = new double[lowpass.Length];
            runs.Add((input, [.. details, lowpass]));
        }

        double[] Noise(int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
    }

    [Benchmark]
    public void Analyze()
    {
        foreach (var (input, bands) in runs)
        {
            form!.Analyze(new(input, SignalExtension.Zero), bands);
        }
    }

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
