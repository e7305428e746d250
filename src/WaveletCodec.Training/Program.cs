using System.Diagnostics;
using WaveletCodec;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Training.Models;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Learning;

var corpus = new Corpus(args[0]);
var clock = Stopwatch.StartNew();
int R = (int)Tuning.Get("R", 2), C = (int)Tuning.Get("C", 100), E = (int)Tuning.Get("E", 2);
int[]? H = Environment.GetEnvironmentVariable("T_H")?.Split(',').Select(int.Parse).ToArray();
ModelRecipe[] recipes = [new(Effort.Balanced, false, H ?? [32, 16], R, C, E), new(Effort.Best, false, H ?? [96, 48], R, C, E), new(Effort.Balanced, true, H ?? [16, 16], R, C, E), new(Effort.Best, true, H ?? [64, 32], R, C, E)];
foreach (var recipe in recipes)
{
    string name = LearnedModel.Name(recipe.Effort, recipe.IsLossless);
    if (args.Contains(name))
    {
        WeightsWriter.Write(Path.Combine(args[1], name + ".weights"), ModelTrainer.Train(recipe, corpus, new Random(1), new Workers((int)Tuning.Get("J", 0)), line => Console.WriteLine($"{clock.Elapsed.TotalSeconds:F0}s {name} {line}")));
    }
}

if (args.Contains("restoration"))
{
    using var file = File.OpenRead(Path.Combine(args[1], "balanced.weights"));
    var model = LearnedModel.Create(Effort.Balanced, false, WeightsFile.Read(file));
    WeightsWriter.Write(Path.Combine(args[1], "restoration.weights"), [WaveletCodec.Training.Restoration.RestorationTrainer.Train((int)Tuning.Get("RS", 500), corpus, model, new Random(1), line => Console.WriteLine($"{clock.Elapsed.TotalSeconds:F0}s {line}"))]);
}
