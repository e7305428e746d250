using WaveletCodec.Modeling.Learned;
using WaveletCodec.Networks;
using WaveletCodec.Restoration;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Learning;

namespace WaveletCodec.Training.Restoration;

/// <summary>Trains the restoration filter for least squared error, in steps, on a pool of patches that is renewed as it goes.</summary>
internal static unsafe class RestorationTrainer
{
    private const int Channels = 48, PatchesPerStep = 4, PoolCrops = 400, StepsPerCrop = 12;
    private const float PeakRate = 0.004f;

    public static NetworkLayer[] Train(int steps, Corpus corpus, LearnedModel model, Random random, Action<string> report)
    {
        using var arena = new Arena();
        int[] taps = [.. Enumerable.Range(0, 9).Select(tap => (tap / 3 * Patch.Side) + (tap % 3))];
        int[] widths = [Cells.Inputs, .. Enumerable.Repeat(Channels, Restorer.Depth - 1), Cells.Outputs];
        var network = new TrainedNetwork(arena, widths, taps, Patch.InnerSide * Patch.Side, random);
        NetworkLayer[] shape = network.Quantize();
        var pool = new List<Patch>();
        double before = 0, after = 0;
        for (int step = 0; step < steps; step++)
        {
            while (pool.Count < 20 * PatchCollector.PatchesPerCrop)
            {
                pool.AddRange(PatchCollector.Collect(corpus, model, shape, random) is { Length: > 0 } patches ? patches : throw new ArgumentException("An image is too small to train on."));
            }

            if (step % StepsPerCrop == 0)
            {
                pool.AddRange(PatchCollector.Collect(corpus, model, shape, random));
                pool.RemoveRange(0, Math.Max(0, pool.Count - (PoolCrops * PatchCollector.PatchesPerCrop)));
            }

            for (int patch = 0; patch < PatchesPerStep; patch++)
            {
                Learn(network, pool[random.Next(pool.Count)], ref before, ref after);
            }

            network.Step(TrainedNetwork.Rate(PeakRate, step, steps));
            if ((step + 1) % Math.Max(1, steps / 20) == 0)
            {
                report(FormattableString.Invariant($"step {step + 1} of {steps}: {10 * Math.Log10(before / after):F3} dB gained"));
                before = after = 0;
            }
        }

        return network.Quantize();
    }

    private static void Learn(TrainedNetwork network, Patch patch, ref double before, ref double after)
    {
        TrainedNetwork.LoadInputs(patch.Inputs, network.Inputs);
        network.Forward();
        for (int cell = 0; cell < Patch.InnerSide * Patch.InnerSide; cell++)
        {
            int place = ((cell / Patch.InnerSide * Patch.Side) + (cell % Patch.InnerSide)) * Cells.Outputs;
            float plain = 0, restored = 0;
            for (int output = 0; output < Patch.CorrectionCount; output++)
            {
                float target = patch.Corrections[(cell * Patch.CorrectionCount) + output], error = network.Last.Outputs[place + output] - target;
                (network.Last.Errors[place + output], plain, restored) = (error, plain + (target * target), restored + (error * error));
            }

            (before, after) = (before + plain, after + restored);
        }

        network.Backward();
    }
}
