namespace WaveletCodec.Signals;

/// <summary>Equation (12) in the time domain, in blocks that stay in the first cache.</summary>
internal sealed class PolyphaseForm(PaddedBank bank) : IDwtForm
{
    private const int Block = 256;

    private readonly double[] samples = new double[(2 * Block) + bank.Overhang];
    private readonly double[] firstInput = new double[Block + (bank.Overhang / 2)];
    private readonly double[] secondInput = new double[Block + (bank.Overhang / 2)];
    private readonly double[] firstOutput = new double[Block];
    private readonly double[] secondOutput = new double[Block];

    public int MaxStages => 1;

    public void Analyze(ExtendedSignal signal, double[][] bands)
    {
        var (detail, lowpass) = (bands[0], bands[1]);
        for (int start = 0; start < detail.Length; start += Block)
        {
            int count = Math.Min(Block, detail.Length - start);
            var window = signal.Read((2 * start) - bank.Overhang, samples.AsSpan(0, (2 * count) + bank.Overhang));
            PolyphaseMatrix.Deinterleave(window, firstInput, secondInput);
            bank.AnalysisMatrix.Apply(firstInput, secondInput, firstOutput.AsSpan(0, WholeSteps(count)), secondOutput);
            firstOutput.AsSpan(0, count).CopyTo(lowpass.AsSpan(start));
            secondOutput.AsSpan(0, count).CopyTo(detail.AsSpan(start));
        }
    }

    public void Synthesize(double[][] bands, Span<double> signal)
    {
        var detail = new ExtendedSignal(bands[0], SignalExtension.Zero);
        var lowpass = new ExtendedSignal(bands[1], SignalExtension.Zero);
        for (int start = 0; start < signal.Length; start += 2 * Block)
        {
            var block = signal.Slice(start, Math.Min(2 * Block, signal.Length - start));
            int count = WholeSteps((block.Length + 1) / 2);
            Range needed = ..(count + (bank.Overhang / 2));
            bank.SynthesisMatrix.Apply(
                lowpass.Read(start / 2, firstInput.AsSpan(needed)),
                detail.Read(start / 2, secondInput.AsSpan(needed)),
                firstOutput.AsSpan(0, count),
                secondOutput);
            PolyphaseMatrix.Interleave(firstOutput, secondOutput, block);
        }
    }

    private static int WholeSteps(int count) => (count + PolyphaseMatrix.Step - 1) / PolyphaseMatrix.Step * PolyphaseMatrix.Step;
}
