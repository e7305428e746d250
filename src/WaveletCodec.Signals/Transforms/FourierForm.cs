using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>Runs <see cref="FourierStage"/> on overlapping blocks, and keeps of each the part that did not wrap around.</summary>
internal sealed class FourierForm(PaddedBank bank, int maxStages) : IDwtForm
{
    private const int MinBlockLength = 512;

    // Planning costs about as much as two blocks, so a chain is kept for the next run of its shape.
    private readonly Dictionary<(PolyphaseMatrix Matrix, int BlockLength, int Stages), FourierStage[]> chains = [];

    public int MaxStages => maxStages;

    public void Analyze(ExtendedSignal signal, double[][] bands)
    {
        int stages = bands.Length - 1;
        var (blockLength, hop) = ChooseBlocks(stages, signal.Samples.Length);
        var chain = Chain(bank.AnalysisMatrix, blockLength, stages);
        var scratch = new double[blockLength];
        for (int start = -Overlap(stages); start < signal.Samples.Length; start += hop)
        {
            FourierStage.Analyze(chain, signal.Read(start, scratch));
            for (int stage = 1; stage <= stages; stage++)
            {
                Keep(chain[stage - 1].Second, bands[stage - 1], (start + Overlap(stage)) >> stage, hop >> stage);
            }

            Keep(chain[^1].First, bands[^1], (start + Overlap(stages)) >> stages, hop >> stages);
        }

        if (stages > 1 && signal.Extension != SignalExtension.Zero)
        {
            RedoEnds(signal, bands);
        }
    }

    public void Synthesize(double[][] bands, Span<double> signal)
    {
        int stages = bands.Length - 1;
        var (blockLength, hop) = ChooseBlocks(stages, signal.Length);
        var chain = Chain(bank.SynthesisMatrix, blockLength, stages);
        for (int start = 0; start < signal.Length; start += hop)
        {
            for (int stage = 1; stage <= stages; stage++)
            {
                Load(bands[stage - 1], start >> stage, chain[stage - 1].Second);
            }

            Load(bands[^1], start >> stages, chain[^1].First);
            FourierStage.Synthesize(chain, signal.Slice(start, Math.Min(hop, signal.Length - start)));
        }
    }

    private static void Keep(FourierStage.Sequence result, double[] band, int start, int count)
    {
        int first = Math.Max(start, 0);
        int end = Math.Min(start + count, band.Length);
        if (first < end)
        {
            result.ToSamples()[(first - start)..(end - start)].CopyTo(band.AsSpan(first));
        }
    }

    private static void Load(double[] band, int start, FourierStage.Sequence sequence)
    {
        new ExtendedSignal(band, SignalExtension.Zero).Read(start, sequence.Samples).CopyTo(sequence.Samples);
        sequence.ToSpectrum();
    }

    private FourierStage[] Chain(PolyphaseMatrix matrix, int blockLength, int stages) =>
        chains.GetValueOrDefault((matrix, blockLength, stages)) ?? (chains[(matrix, blockLength, stages)] = FourierStage.Chain(matrix, blockLength, stages));

    /// <summary>The samples of a block that are lost to wrapping. A filter deep in the run is a long one at its input.</summary>
    private int Overlap(int stages) => ((1 << stages) - 1) * bank.Overhang;

    private (int Length, int Hop) ChooseBlocks(int stages, int signalLength)
    {
        int overlap = Overlap(stages);
        int wholeSignal = signalLength + (2 * overlap) + (8 << stages);
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(Math.Max(6 * overlap, MinBlockLength), wholeSignal));
        return (length, (length - overlap) >> stages << stages);
    }

    /// <summary>
    /// Each stage extends its own input, which stages in the Fourier domain never see. So the few coefficients at each end
    /// come from single stages on the signal with its middle cut out.
    /// </summary>
    private void RedoEnds(ExtendedSignal signal, double[][] bands)
    {
        int stages = bands.Length - 1;
        int margin = (bank.Length + 2) << stages;
        int cut = Math.Max(0, signal.Samples.Length - (2 * margin)) >> stages << stages;
        double[] lowpass = cut == 0 ? signal.Samples.ToArray() : [.. signal.Samples[..margin], .. signal.Samples[(margin + cut)..]];
        for (int stage = 0; stage < stages; stage++)
        {
            int length = bank.BandLength(lowpass.Length);
            double[][] ends = [new double[length], new double[length]];
            Analyze(new(lowpass, signal.Extension), ends);
            CopyEnds(ends[0], bands[stage]);
            lowpass = ends[1];
        }

        CopyEnds(lowpass, bands[^1]);
    }

    private void CopyEnds(double[] ends, double[] band)
    {
        int count = Math.Min(bank.Length, band.Length);
        ends.AsSpan(..count).CopyTo(band);
        ends.AsSpan(^count..).CopyTo(band.AsSpan(^count..));
    }
}
