using WaveletCodec.Modeling;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Networks;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Learning;
using WaveletCodec.Training.Models;
using WaveletCodec.Training.Pixels;
using WaveletCodec.Training.Quads;
using WaveletCodec.Training.Restoration;

namespace WaveletCodec.Training;

/// <summary>How each shipped weights file is made. Each has its own seed, so that it can be made apart from the others.</summary>
internal static class Recipes
{
    private const string Restoration = "restoration", Quads = "quads";
    private const int Seed = 1, RestorationSteps = 26000;

    private static readonly ModelRecipe[] ModelRecipes =
    [
        new(Model.SmallNetwork, IsLossless: false, Hidden: [32, 16], Rounds: 7, Crops: 160, Epochs: 4),
        new(Model.LargeNetwork, IsLossless: false, Hidden: [96, 64, 32], Rounds: 9, Crops: 160, Epochs: 6),
        new(Model.SmallNetwork, IsLossless: true, Hidden: [16, 16], Rounds: 5, Crops: 200, Epochs: 4),
        new(Model.LargeNetwork, IsLossless: true, Hidden: [64, 32], Rounds: 6, Crops: 200, Epochs: 5),
    ];

    /// <summary>The restoration filter comes last, since it learns from what the balanced model makes.</summary>
    public static string[] Names { get; } = [.. ModelRecipes.Select(NameOf), Restoration, Quads, .. PixelRecipes.Names];

    public static void Train(string name, Corpus corpus, string folder, Action<string> report)
    {
        if (PixelRecipes.Names.Contains(name))
        {
            File.WriteAllBytes(PathOf(folder, name), PixelRecipes.Train(name, corpus, report));
            return;
        }

        var random = new Random(Seed + Array.IndexOf(Names, name));
        if (name == Quads)
        {
            QuadTrainer.Train(corpus, random, PathOf(folder, name), report);
            return;
        }

        NetworkLayer[][] networks = name == Restoration
            ? [RestorationTrainer.Train(RestorationSteps, corpus, ReadBalanced(folder), random, report)]
            : ModelTrainer.Train(ModelRecipes.Single(recipe => NameOf(recipe) == name), corpus, random, new Workers(0), report);
        WeightsWriter.Write(PathOf(folder, name), networks);
    }

    private static string NameOf(ModelRecipe recipe) => LearnedModel.Name(recipe.Model, recipe.IsLossless);

    private static string PathOf(string folder, string name) => Path.Combine(folder, name + ".weights");

    private static LearnedModel ReadBalanced(string folder)
    {
        using FileStream file = File.OpenRead(PathOf(folder, LearnedModel.Name(Model.SmallNetwork, isLossless: false)));
        return LearnedModel.Create(Model.SmallNetwork, isLossless: false, WeightsFile.Read(file));
    }
}
