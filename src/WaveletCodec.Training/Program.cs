using System.Diagnostics;
using WaveletCodec.Training;
using WaveletCodec.Training.Data;
using WaveletCodec.Training.Looks;
using WaveletCodec.Training.Targets;

if (args.Length < 2 || args[2..].Except(Recipes.Names).Any())
{
    Console.Error.WriteLine($"Usage: IMAGE_FOLDER WEIGHTS_FOLDER [{string.Join(" | ", Recipes.Names)}]...");
    Console.Error.WriteLine("       IMAGE_FOLDER --visual | --forecast");
    return 2;
}

try
{
    var corpus = new Corpus(args[0]);
    if (args[1] == "--visual")
    {
        VisualTrainer.Train(corpus, new Random(1), Console.WriteLine);
        return 0;
    }

    if (args[1] == "--forecast")
    {
        ForecastTrainer.Train(corpus, new Random(1), Console.WriteLine);
        return 0;
    }

    Directory.CreateDirectory(args[1]);
    var clock = Stopwatch.StartNew();
    foreach (string name in args.Length == 2 ? Recipes.Names : Recipes.Names.Intersect(args[2..]))
    {
        Recipes.Train(name, corpus, args[1], line => Console.WriteLine($"{clock.Elapsed:hh\\:mm\\:ss} {name}, {line}"));
    }

    return 0;
}
catch (Exception failure) when (failure is IOException or ArgumentException or UnauthorizedAccessException or SixLabors.ImageSharp.ImageFormatException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
