using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Networks;
using WaveletCodec.Restoration;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Learning;

namespace WaveletCodec.Training.Restoration;

/// <summary>Trains the first restoration filter further, for least squared error in steps, and rounds it to 8 bits.</summary>
internal static unsafe class RestorationTrainer
{
    private const int PatchesPerStep = 4, SurveyPatches = 60;

    /// <summary>Returns the weights file.</summary>
    public static byte[] Train(int crops, int steps, float peakRate, Corpus corpus, TabledModel model, Random random, Action<string> report)
    {
        Patch[] pool = [.. Enumerable.Range(0, crops).SelectMany(_ => PatchCollector.Collect(corpus, model, random))];
        if (pool.Length == 0)
        {
            throw new ArgumentException("The images are too small to train on.");
        }

        using var arena = new Arena();
        NetworkLayer[] earlier = RestorationNetwork.First.Wide;
        int[] taps = [.. Enumerable.Range(0, 9).Select(tap => (tap / 3 * Patch.Side) + (tap % 3))];
        var network = new TrainedNetwork(arena, [Cells.Inputs, .. earlier.Select(layer => layer.Outputs)], taps, Patch.InnerSide * Patch.Side, random);
        Copy(earlier, network, (_, _) => 0);

        // A pair of channels is skipped where both are zero, so those that are seldom used go together.
        LayerSurvey[] surveys = Survey(SurveyPatches / 4);
        Copy(earlier, network, (layer, channel) => surveys[layer].Activity(channel));
        double before = 0, after = 0;
        for (int step = 0; step < steps; step++)
        {
            for (int patch = 0; patch < PatchesPerStep; patch++)
            {
                Learn(network, pool[random.Next(pool.Length)], ref before, ref after);
            }

            network.Step(TrainedNetwork.Rate(peakRate, step, steps));
            if ((step + 1) % Math.Max(1, steps / 5) == 0)
            {
                report(FormattableString.Invariant($"step {step + 1} of {steps}: {10 * Math.Log10(before / after):F3} dB gained"));
                before = after = 0;
            }
        }

        return File(network, Survey(SurveyPatches));

        LayerSurvey[] Survey(int patches) => network.Survey(arena, patches, () => TrainedNetwork.LoadInputs(pool[random.Next(pool.Length)].Inputs, network.Inputs));
    }

    // Each hidden layer's channels are sorted by a key.
    private static void Copy(NetworkLayer[] earlier, TrainedNetwork network, Func<int, int, double> key)
    {
        int[] inputs = [.. Enumerable.Range(0, Cells.Inputs)];
        for (int layer = 0; layer < earlier.Length; layer++)
        {
            int[] outputs = [.. Enumerable.Range(0, earlier[layer].Outputs).OrderBy(channel => layer < earlier.Length - 1 ? key(layer, channel) : 0)];
            network.Layers[layer].Fill((input, output) =>
                earlier[layer].Real(input < 0 ? input : input - (input % inputs.Length) + inputs[input % inputs.Length], outputs[output]));
            inputs = outputs;
        }
    }

    // What RestorationNetwork.Read reads.
    private static byte[] File(TrainedNetwork network, LayerSurvey[] surveys)
    {
        const float UnitPerGain = NetworkLayer.InputUnit / 32768f;
        var bytes = new MemoryStream();
        using var file = new BinaryWriter(bytes);
        short[] gains = [.. ByteWeights.HiddenUnits(surveys[0]).Select(unit => (short)(unit / UnitPerGain))];
        NetworkLayer first = network.Layers[0].Quantize();
        IEnumerable<short> values = Enumerable.Range(0, (first.Inputs + 1) * first.Outputs).Select(index => first[(index / first.Outputs) - 1, index % first.Outputs]);
        Array.ForEach<short>([(short)first.Inputs, (short)first.Outputs, .. values], file.Write);
        Array.ForEach(gains, file.Write);
        Array.ForEach(ByteWeights.Round(network, surveys, 1, [.. gains.Select(gain => gain * UnitPerGain)], 0, NetworkLayer.SumUnit), layer => layer.Write(file));
        return bytes.ToArray();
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
