using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Learning;

namespace WaveletCodec.Training.Models;

/// <summary>How to make one model.</summary>
/// <param name="Seed">Starts its random numbers.</param>
/// <param name="IsWide">Whether its networks look further.</param>
/// <param name="IsLossless">Whether it is for lossless coding.</param>
/// <param name="Hidden">The widths of its hidden layers, none above those of the format 1 model that it starts from.</param>
/// <param name="Rounds">How often new examples are collected with the model so far, since the trellis and the contexts change with it.</param>
/// <param name="Crops">How many crops a round encodes.</param>
/// <param name="Epochs">How often a round goes through its examples and those of the round before.</param>
/// <param name="PeakRate">The rate of learning at the start. It falls to nothing.</param>
internal sealed record ModelRecipe(int Seed, bool IsWide, bool IsLossless, int[] Hidden, int Rounds, int Crops, float Epochs, float PeakRate);

/// <summary>Trains the twelve networks of a model and counts its tables, in turns with the encoder that uses them.</summary>
internal sealed class ModelTrainer : IDisposable
{
    private const int FirstCrops = 30, BatchesPerStep = 16;

    private readonly Arena arena = new();
    private readonly ModelRecipe recipe;
    private readonly ExampleCollector collector;
    private readonly NetworkTrainer[] trainers;

    public ModelTrainer(ModelRecipe recipe, Corpus corpus)
    {
        var random = new Random(recipe.Seed);
        (this.recipe, collector) = (recipe, new ExampleCollector(corpus, Family.Of(recipe.IsLossless), random));
        var start = new HeadStart(recipe.IsWide, recipe.IsLossless);
        trainers = new NetworkTrainer[TabledModel.NetworkCount];
        for (int index = 0; index < trainers.Length; index++)
        {
            int inputs = Surroundings.Of(index / 6, index / 2 % 3, index % 2, recipe.IsWide).Count;
            trainers[index] = new NetworkTrainer(arena, inputs, recipe.Hidden, new CodingLoss(recipe.IsLossless), new Random(random.Next()));
            start.Copy(index, trainers[index].Network);
        }
    }

    /// <summary>Saves a weights file before each round, and the finished one last.</summary>
    public void Train(Workers workers, Action<byte[]> save, Action<string> report)
    {
        // The first model quantizes badly, so two short rounds come first.
        for (int round = -2; round < recipe.Rounds; round++)
        {
            ByteWeights[][] latest = RoundNetworks();
            save(File(latest));
            Collect(latest, Math.Min(round < 0 ? FirstCrops : int.MaxValue, recipe.Crops), roundsKept: round <= 0 ? 1 : 2);
            double[] losses = new double[trainers.Length];
            workers.ForEach(trainers.Length, (index, _) =>
                losses[index] = trainers[index].Fit(collector.Blocks[index], recipe.Epochs, round < 0 ? BatchesPerStep / 4 : BatchesPerStep, share => Rate(round, share)));
            int blocks = collector.Blocks.Sum(list => list.Count);
            double loss = losses.Zip(collector.Blocks, (each, list) => each * list.Count).Sum() / Math.Max(1, blocks);
            report(FormattableString.Invariant($"round {round + 1} of {recipe.Rounds}: {blocks * Kernel.Lanes} examples, {loss:F4} bits each"));
        }

        ByteWeights[][] networks = RoundNetworks();
        Collect(networks, recipe.Crops, roundsKept: 0);
        save(File(networks));
    }

    public void Dispose() => arena.Dispose();

    private float Rate(int round, float share) => recipe.PeakRate * (round < 0 ? Math.Min(1, 8 * share) * (1 - (share * 0.75f)) : 1 - ((round + share) / recipe.Rounds));

    private ByteWeights[][] RoundNetworks() => [.. trainers.Zip(collector.Blocks, (trainer, blocks) => trainer.Round(blocks))];

    private void Collect(ByteWeights[][] networks, int crops, int roundsKept)
    {
        TabledModel model = TabledModel.Read(new MemoryStream(File(networks)), recipe.IsWide, recipe.IsLossless);
        collector.Collect(roundsKept > 0 ? CodedExample.InOnePass(model) : model, crops, roundsKept);
        model.Tables.Dispose();
    }

    private byte[] File(ByteWeights[][] networks)
    {
        var bytes = new MemoryStream();
        using var file = new BinaryWriter(bytes);
        file.Write((short)networks[0].Length);
        Array.ForEach([.. networks.SelectMany(layers => layers)], layer => layer.Write(file));
        Array.ForEach(collector.Counts.InnerEdges(), file.Write);
        return bytes.ToArray();
    }
}
