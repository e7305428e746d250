using WaveletCodec.Modeling;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Networks;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Learning;

namespace WaveletCodec.Training.Models;

/// <summary>How to make one model.</summary>
/// <param name="Effort">Whose model it is.</param>
/// <param name="IsLossless">Whether it codes exact coefficients.</param>
/// <param name="Hidden">The widths of its hidden layers.</param>
/// <param name="Rounds">How often new examples are collected with the model so far, since the trellis changes them.</param>
/// <param name="Crops">How many crops a round encodes.</param>
/// <param name="Epochs">How often a round goes through its examples.</param>
internal sealed record ModelRecipe(Model Model, bool IsLossless, int[] Hidden, int Rounds, int Crops, int Epochs);

/// <summary>Trains the twelve networks of a model, in turns with the encoder that uses them.</summary>
internal static unsafe class ModelTrainer
{
    private const int Places = 256, BatchesPerStep = 8;
    private const float PeakRate = 0.004f;

    public static NetworkLayer[][] Train(ModelRecipe recipe, Corpus corpus, Random random, Workers workers, Action<string> report)
    {
        using var arena = new Arena();
        TrainedNetwork[] networks = [.. Enumerable.Range(0, LearnedModel.NetworkCount).Select(index => Create(arena, recipe, index, random))];
        Examples[] examples = ExampleCollector.Empty(Model());

        // The untrained model quantizes badly, so a short round comes first.
        for (int round = -1; round < recipe.Rounds; round++)
        {
            Collect(examples, corpus, Model(), round < 0 ? Math.Min(recipe.Crops, 40) : recipe.Crops, random, workers);
            double[] losses = new double[networks.Length];
            int[] seeds = [.. networks.Select(_ => random.Next())];
            workers.ForEach(networks.Length, (index, _) => losses[index] = Fit(networks[index], examples[index], recipe, round, new Random(seeds[index])));
            int total = examples.Sum(set => set.Count);
            report(FormattableString.Invariant($"round {round + 1} of {recipe.Rounds}: {total} examples, {losses.Sum() / total:F4} bits each"));
        }

        return Model().Networks;

        LearnedModel Model() => LearnedModel.Create(recipe.Model, recipe.IsLossless, [.. networks.Select(network => network.Quantize())]);
    }

    private static TrainedNetwork Create(Arena arena, ModelRecipe recipe, int index, Random random)
    {
        var features = FeatureSet.Of(index / 6, index / 2 % 3, index % 2, recipe.Model == Model.LargeNetwork);
        var network = new TrainedNetwork(arena, [features.Count, .. recipe.Hidden, Prediction.Outputs], [0], Places, random);
        ReadOnlySpan<float> guess = [0, -2, 1.25f, 1.5f, 0.25f, 0.25f, 0, 0];
        guess.CopyTo(new Span<float>(network.Last.Biases.Values, guess.Length));
        return network;
    }

    private static void Collect(Examples[] examples, Corpus corpus, LearnedModel model, int crops, Random random, Workers workers)
    {
        const int CropsAtOnce = 20;
        Array.ForEach(examples, set => set.Clear());
        for (; crops > 0; crops -= CropsAtOnce)
        {
            int[] seeds = [.. Enumerable.Range(0, CropsAtOnce).Select(_ => random.Next())];
            var found = new Examples[CropsAtOnce][];
            workers.ForEach(CropsAtOnce, (crop, _) => found[crop] = ExampleCollector.Collect(corpus, model, new Random(seeds[crop])));
            workers.ForEach(examples.Length, (index, _) =>
            {
                var places = new Random(seeds[index]);
                Array.ForEach(found, sets => examples[index].ShuffleIn(sets[index], places));
            });
        }
    }

    /// <summary>Returns the last epoch's summed loss.</summary>
    private static double Fit(TrainedNetwork network, Examples examples, ModelRecipe recipe, int round, Random random)
    {
        int stepsPerEpoch = examples.Count < Places ? 0 : Integers.DivideUp(examples.Count, Places * BatchesPerStep), steps = stepsPerEpoch * recipe.Epochs;
        double loss = 0;
        for (int step = 0; step < steps; step++)
        {
            loss = step % stepsPerEpoch == 0 ? 0 : loss;
            for (int batch = 0; batch < BatchesPerStep; batch++)
            {
                loss += Learn(network, examples, random.Next(examples.Count - Places + 1), recipe.IsLossless);
            }

            network.Step(round < 0 ? TrainedNetwork.Rate(PeakRate * 2, step, 2 * steps) : TrainedNetwork.Rate(PeakRate, ((long)round * steps) + step, (long)recipe.Rounds * steps));
        }

        return steps == 0 ? 0 : loss * examples.Count / stepsPerEpoch / (Places * BatchesPerStep);
    }

    private static float Learn(TrainedNetwork network, Examples examples, int first, bool isLossless)
    {
        Span<short> padded = stackalloc short[network.InputWidth];
        for (int place = 0; place < Places; place++)
        {
            examples.Inputs(first + place).CopyTo(padded);
            TrainedNetwork.LoadInputs(padded, network.Inputs + (place * padded.Length));
        }

        network.Forward();
        float loss = 0;
        for (int place = 0, row = 0; place < Places; place++, row += network.Last.OutputWidth)
        {
            loss += CodingLoss.Evaluate(network.Last.Outputs + row, examples.Outcome(first + place), isLossless, network.Last.Errors + row);
        }

        network.Backward();
        return loss;
    }
}
