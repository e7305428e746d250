using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Training.Data;

namespace WaveletCodec.Training.Pixels;

/// <summary>How each weights file of the predicted-pixel coder is made.</summary>
internal static class PixelRecipes
{
    private const int Seed = 101;

    private static readonly PixelRecipe[] All =
    [
        new(PixelModelKind.Fast, Hidden: [], Bounds: [0, 0, 0, 0, 0, 0, 1, 2], Rounds: 4),
        new(PixelModelKind.Balanced, Hidden: [24, 16], Bounds: [0], Rounds: 24),
        new(PixelModelKind.Best, Hidden: [48, 32], Bounds: [0], Rounds: 36),
        new(PixelModelKind.Bounded, Hidden: [32, 16], Bounds: [1, 1, 1, 2, 2, 3, 4, 7, 12], Rounds: 20),
    ];

    public static string[] Names { get; } = [.. All.Select(recipe => PixelModel.Name(recipe.Kind))];

    public static byte[] Train(string name, Corpus corpus, Action<string> report)
    {
        PixelRecipe recipe = All[Array.IndexOf(Names, name)];
        return PixelTrainer.Train(recipe, corpus, new Random(Seed + (int)recipe.Kind), report);
    }
}
