using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.RateControl;
using WaveletCodec.Training.Data;

namespace WaveletCodec.Training.Targets;

/// <summary>Fits <see cref="ForecastCurves"/> to the sizes and errors of real files, and prints them as that type lists them.</summary>
internal static class ForecastTrainer
{
    private const int Examples = 40, StepsPerExample = 4, Rounds = 60;

    // A search's first pass corrects a forecast's level, so its shape counts for more.
    private const double ShapeWeight = 4;

    // Some numbers are divisors, and must not be printed as zero.
    private const double LeastNumber = 0.001;

    private static readonly double[] FirstSize = [0.35, 5, 2.5, 0.02, 0.006, 15], FirstError = [0.45, 2.5, 0.04, 1.08, 0.015, 25];

    public static void Train(Corpus corpus, Random random, Action<string> report)
    {
        foreach (Effort effort in Enum.GetValues<Effort>())
        {
            Example[] examples = [.. Enumerable.Range(0, Examples).Select(_ => Code(corpus.Draw(random), effort, random))];
            double[] size = Fit($"{effort}, size", FirstSize, Sizes), error = Fit($"{effort}, error", FirstError, Errors);
            report($"Effort.{effort} => new({Text(size)}, {Text(error)}),");

            double[][] Sizes(double[] numbers) => Misses(
                examples,
                (example, file) => example.ForSize.Bytes(file.Step, new(numbers[0], numbers[1], numbers[2], numbers[3], new(numbers[4], numbers[5]))) / file.Bytes);

            double[][] Errors(double[] numbers) => Misses(
                examples,
                (example, file) => example.ForError.SquaredError(file.Step, new(numbers[0], numbers[1], numbers[2], numbers[3], new(numbers[4], numbers[5]))) / file.Error);
        }

        double[] Fit(string name, double[] start, Func<double[], double[][]> misses)
        {
            double[] best = Minimize(start, numbers => Loss(Spread(misses(numbers))));
            var (level, shape) = Spread(misses(best));
            report($"{name}: off by {Math.Sqrt(level):0.0%}, and by {Math.Sqrt(shape):0.0%} once an image's level is known");
            return best;
        }
    }

    // The steps are spread over the range from 2 to 256.
    private static Example Code(PixelView crop, Effort effort, Random random)
    {
        var options = new EncodeOptions { Effort = effort, Tune = Tune.Psnr, Target = Target.Psnr(40) };
        using var measured = new RepeatedPasses(ImageRows.Of(crop), options, new Workers(1));
        using var sized = new RepeatedPasses(ImageRows.Of(crop), options with { Target = Target.Bytes(1) }, new Workers(1));
        return new(Survey.Run(sized), Survey.Run(measured), [.. Enumerable.Range(0, StepsPerExample).Select(CodeAt)]);

        Outcome CodeAt(int index)
        {
            float step = PortableMath.Exp2(1 + (7 * (index + random.NextSingle()) / StepsPerExample));
            PassResult result = measured.Pass(step);
            using (result.Image)
            {
                return new(step, result.Image.Info.Length, Math.Max(1, result.Error));
            }
        }
    }

    // For each example and step, the logarithm of the forecast over the truth.
    private static double[][] Misses(Example[] examples, Func<Example, Outcome, double> ratio) =>
        Array.ConvertAll(examples, example => Array.ConvertAll(example.Files, file => Math.Log(ratio(example, file))));

    private static double Loss((double Level, double Shape) spread) => spread.Level + (ShapeWeight * spread.Shape);

    // The mean squares of the misses, as they are and about each example's own mean.
    private static (double Level, double Shape) Spread(double[][] misses)
    {
        double squares = misses.Average(own => own.Average(miss => miss * miss));
        return (squares, squares - misses.Average(own => Math.Pow(own.Average(), 2)));
    }

    // Moves one number at a time by a factor, which grows while it helps, and otherwise shrinks and turns round.
    private static double[] Minimize(double[] start, Func<double[], double> loss)
    {
        double[] best = start, strides = Array.ConvertAll(start, _ => 0.2);
        double least = loss(best);
        for (int move = 0; move < Rounds * start.Length; move++)
        {
            int index = move % start.Length;
            double[] trial = [.. best];
            trial[index] = Math.Max(LeastNumber, trial[index] * Math.Exp(strides[index]));
            double value = loss(trial);
            (best, least, strides[index]) = value < least ? (trial, value, Math.Clamp(2 * strides[index], -0.5, 0.5)) : (best, least, -0.6 * strides[index]);
        }

        return best;
    }

    private static string Text(double[] numbers) =>
        FormattableString.Invariant($"new({numbers[0]:0.###}, {numbers[1]:0.###}, {numbers[2]:0.###}, {numbers[3]:0.###}, new({numbers[4]:0.####}, {numbers[5]:0.#}))");

    private sealed record Example(Forecast ForSize, Forecast ForError, Outcome[] Files);

    private readonly record struct Outcome(float Step, double Bytes, double Error);
}
