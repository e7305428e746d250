using WaveletCodec.Modeling.Learned;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Learning;
using WaveletCodec.Training.Models;
using WaveletCodec.Training.Restoration;

namespace WaveletCodec.Training;

/// <summary>How each shipped weights file is made. Each has its own seed, so that it can be made apart from the others.</summary>
internal static class Recipes
{
    private const string Restoration = "restoration";
    private const int Seed = 1, RestorationSteps = 26000;

    private static readonly ModelRecipe[] Models =
    [
        new(Effort.Balanced, IsLossless: false, Hidden: [32, 16], Rounds: 7, Crops: 160, Epochs: 4),
        new(Effort.Best, IsLossless: false, Hidden: [96, 64, 32], Rounds: 9, Crops: 160, Epochs: 6),
        new(Effort.Balanced, IsLossless: true, Hidden: [16, 16], Rounds: 5, Crops: 200, Epochs: 4),
        new(Effort.Best, IsLossless: true, Hidden: [64, 32], Rounds: 6, Crops: 200, Epochs: 5),
    ];

    /// <summary>The restoration filter comes last, since it learns from what the balanced model makes.</summary>
    public static string[] Names { get; } = [.. Models.Select(NameOf), Restoration];

    public static void Train(string name, Corpus corpus, string folder, Action<string> report)
    {
        var random = new Random(Seed + Array.IndexOf(Names, name));
        Layer[][] networks = name == Restoration
            ? [RestorationTrainer.Train(RestorationSteps, corpus, ReadBalanced(folder), random, report)]
            : ModelTrainer.Train(Models.Single(recipe => NameOf(recipe) == name), corpus, random, new Workers(0), report);
        WeightsWriter.Write(PathOf(folder, name), networks);
    }

    private static string NameOf(ModelRecipe recipe) => LearnedModel.Name(recipe.Effort, recipe.IsLossless);

    private static string PathOf(string folder, string name) => Path.Combine(folder, name + ".weights");

    private static LearnedModel ReadBalanced(string folder)
    {
        using FileStream file = File.OpenRead(PathOf(folder, LearnedModel.Name(Effort.Balanced, isLossless: false)));
        return LearnedModel.Create(Effort.Balanced, isLossless: false, WeightsFile.Read(file));
    }
}
