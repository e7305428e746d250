using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Restoration;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Models;
using WaveletCodec.Training.Pixels;
using WaveletCodec.Training.Quads;
using WaveletCodec.Training.Restoration;

namespace WaveletCodec.Training;

/// <summary>How each weights file that the encoder uses is made. Each has its own seed, so that it can be made apart from the others.</summary>
internal static class Recipes
{
    private const string Quads = "quads";
    private const int RestorationSeed = 4, QuadsSeed = 6;

    private static readonly ModelRecipe
        Small = new(Seed: 1, IsWide: false, IsLossless: false, Hidden: [24, 16], Rounds: 8, Crops: 200, Epochs: 3, PeakRate: 0.004f),
        Large = new(Seed: 2, IsWide: true, IsLossless: false, Hidden: [96, 64, 32], Rounds: 8, Crops: 150, Epochs: 2, PeakRate: 0.002f),
        Lossless = new(Seed: 3, IsWide: true, IsLossless: true, Hidden: [64, 32], Rounds: 3, Crops: 90, Epochs: 1.5f, PeakRate: 0.002f);

    private static readonly ModelRecipe[] ModelRecipes = [Small, Large, Lossless];

    /// <summary>The restoration filter comes after the models, since it learns from what the large one makes.</summary>
    public static string[] Names { get; } = [.. ModelRecipes.Select(NameOf), RestorationNetwork.Name, Quads, .. PixelRecipes.Names];

    public static void Train(string name, Corpus corpus, string folder, Action<string> report)
    {
        string path = PathOf(folder, name);
        if (PixelRecipes.Names.Contains(name))
        {
            Save(path, PixelRecipes.Train(name, corpus, report));
        }
        else if (name == Quads)
        {
            QuadTrainer.Train(corpus, new Random(QuadsSeed), path, report);
        }
        else if (name == RestorationNetwork.Name)
        {
            TabledModel model = CodedExample.InOnePass(TabledModel.Read(File.OpenRead(PathOf(folder, NameOf(Large))), Large.IsWide, Large.IsLossless));
            Save(path, RestorationTrainer.Train(crops: 500, steps: 3000, peakRate: 0.0001f, corpus, model, new Random(RestorationSeed), report));
        }
        else
        {
            using var trainer = new ModelTrainer(ModelRecipes.Single(recipe => NameOf(recipe) == name), corpus);
            trainer.Train(new Workers(0), weights => Save(path, weights), report);
        }
    }

    private static string NameOf(ModelRecipe recipe) => TabledModel.Name(recipe.IsWide, recipe.IsLossless);

    private static string PathOf(string folder, string name) => Path.Combine(folder, name + ".weights");

    private static void Save(string path, byte[] weights)
    {
        File.WriteAllBytes(path + ".part", weights);
        File.Move(path + ".part", path, overwrite: true);
    }
}
