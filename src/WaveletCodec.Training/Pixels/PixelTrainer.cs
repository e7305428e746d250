using WaveletCodec.Coders.Predicted;
using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Coders.Predicted.Symbols;
using WaveletCodec.Networks;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Learning;

namespace WaveletCodec.Training.Pixels;

/// <summary>How to make one model of the predicted-pixel coder.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Hidden">The widths of its hidden layers.</param>
/// <param name="Bounds">The bounds that its examples are coded within, drawn evenly.</param>
/// <param name="Rounds">How often new examples are collected.</param>
internal sealed record PixelRecipe(PixelModelKind Kind, int[] Hidden, int[] Bounds, int Rounds);

/// <summary>Trains the three networks of a <see cref="PixelModel"/> on the inputs that the encoder gives them.</summary>
internal static unsafe class PixelTrainer
{
    private const int Places = 256, BatchesPerStep = 4, StepsPerRound = 1000, CropsPerRound = 64, Every = 5, SurveyedBatches = 64;
    private const int WidthOutput = 1, ShapeOutput = 2;
    private const float PeakRate = 0.006f;

    /// <summary>Gives the weights file.</summary>
    public static byte[] Train(PixelRecipe recipe, Corpus corpus, Random random, Action<string> report)
    {
        using var arena = new Arena();
        PixelModel model = PixelModel.Untrained(recipe.Kind);
        int[] inputs = [.. Enumerable.Range(0, PixelModel.MostBack + 1).Select(model.InputsWith)];
        TrainedNetwork[] networks = [.. inputs.Select(count => Create(arena, [count, .. recipe.Hidden, ByteLayer.OutputGroup], random))];
        PixelExamples[] examples = [.. inputs.Select(count => new PixelExamples(count))];
        for (int round = 0; round < recipe.Rounds; round++)
        {
            Collect(examples, recipe, PixelModel.Read(recipe.Kind, new MemoryStream(Round(networks, examples, random))) with { RemembersColors = false }, corpus, random);
            float[] losses = [.. networks.Zip(examples, (network, set) => Fit(network, set, recipe, round, random))];
            report(FormattableString.Invariant($"round {round + 1} of {recipe.Rounds}: {losses[0]:F4}, {losses[1]:F4} and {losses[2]:F4} bits a sample"));
        }

        return Round(networks, examples, random);
    }

    private static byte[] Round(TrainedNetwork[] networks, PixelExamples[] examples, Random random)
    {
        using var arena = new Arena();
        using var bytes = new MemoryStream();
        using var file = new BinaryWriter(bytes);
        foreach (var (network, set) in networks.Zip(examples))
        {
            if (network.Layers is [var formula])
            {
                float[] numbers =
                [
                    Math.Clamp((formula.Biases[ShapeOutput] + formula.Biases[ShapeOutput + 1]) / 2, 0, RunDistributions.LargestShape), formula.Biases[WidthOutput],
                    .. Enumerable.Range(0, formula.InputCount).Select(term => formula.Weight(0, term, WidthOutput)),
                ];
                Array.ForEach(numbers, number => file.Write(short.CreateSaturating(MathF.Round(number * WidthFormula.Unit))));
                continue;
            }

            LayerSurvey[] surveys = network.Survey(arena, SurveyedBatches, () => Load(network, set, new PixelOutcome[set.Count > 0 ? Places : 0], random));
            float[] units = [.. Enumerable.Repeat<float>(PixelNetwork.InputUnit, network.Layers[0].InputCount)];
            Array.ForEach(ByteWeights.Round(network, surveys, 0, units, PixelNetwork.Middle, PixelNetwork.OutputUnit), layer => layer.Write(file));
        }

        return bytes.ToArray();
    }

    private static TrainedNetwork Create(Arena arena, int[] widths, Random random)
    {
        var network = new TrainedNetwork(arena, widths, [0], Places, random);
        ReadOnlySpan<float> guess = [0, 1.25f, 0.75f, 0.75f];
        guess.CopyTo(new Span<float>(network.Last.Biases.Values, guess.Length));
        return network;
    }

    private static void Collect(PixelExamples[] examples, PixelRecipe recipe, PixelModel model, Corpus corpus, Random random)
    {
        Array.ForEach(examples, set => set.Clear());
        TileSetup setup = new() { Models = _ => model, Watcher = (coder, run) => examples[coder.ChannelsBefore].Add(coder, run, random.Next(Every), Every) };
        for (int crop = 0; crop < CropsPerRound; crop++)
        {
            int bound = recipe.Bounds[random.Next(recipe.Bounds.Length)];
            PixelView pixels = PixelCrops.Draw(corpus, random, mayBeDeep: bound == 0);
            PredictedCoder.Encode(pixels, Effort.Balanced, new(bound), setup);
        }
    }

    /// <summary>Returns the mean loss.</summary>
    private static float Fit(TrainedNetwork network, PixelExamples examples, PixelRecipe recipe, int round, Random random)
    {
        double loss = 0;
        for (int step = 0; step < StepsPerRound && examples.Count > 0; step++)
        {
            for (int batch = 0; batch < BatchesPerStep; batch++)
            {
                loss += Learn(network, examples, random);
            }

            if (recipe.Hidden.Length == 0)
            {
                KeepToFormula(network);
            }

            network.Step(TrainedNetwork.Rate(PeakRate, (round * StepsPerRound) + step, recipe.Rounds * StepsPerRound));
        }

        return (float)(loss / (StepsPerRound * BatchesPerStep * Places));
    }

    /// <summary>A <see cref="WidthFormula"/> has weights for one output, and never moves the mean.</summary>
    private static void KeepToFormula(TrainedNetwork network)
    {
        network.Last.Biases.Gradients[0] = 0;
        for (int weight = 0; weight < network.InputWidth * network.Last.OutputWidth; weight++)
        {
            network.Last.Weights.Gradients[weight] *= weight % network.Last.OutputWidth == WidthOutput ? 1 : 0;
        }
    }

    /// <summary>Puts an example in the network's inputs for each outcome.</summary>
    private static void Load(TrainedNetwork network, PixelExamples examples, Span<PixelOutcome> outcomes, Random random)
    {
        Span<short> padded = stackalloc short[network.InputWidth];
        padded.Clear();
        Span<int> drawn = stackalloc int[Places];
        for (int place = 0; place < outcomes.Length; place++)
        {
            // A few in a row share their lines of the cache.
            drawn[place] = place % 4 == 0 ? random.Next(examples.Count) : (drawn[place - 1] + 1) % examples.Count;
            outcomes[place] = examples.Outcome(drawn[place]);
        }

        for (int place = 0; place < outcomes.Length; place++)
        {
            examples.Inputs(drawn[place]).CopyTo(padded);
            TrainedNetwork.LoadInputs(padded, network.Inputs + (place * padded.Length));
        }
    }

    private static float Learn(TrainedNetwork network, PixelExamples examples, Random random)
    {
        Span<PixelOutcome> outcomes = stackalloc PixelOutcome[Places];
        Load(network, examples, outcomes, random);
        network.Forward();
        float loss = 0;
        for (int place = 0, row = 0; place < Places; place++, row += network.Last.OutputWidth)
        {
            loss += PixelLoss.Evaluate(network.Last.Outputs + row, outcomes[place], network.Last.Errors + row);
        }

        network.Backward();
        return loss;
    }
}
