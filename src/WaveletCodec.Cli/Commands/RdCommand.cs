using System.CommandLine;
using WaveletCodec.Cli.Jobs;
using WaveletCodec.Cli.Sweeps;
using WaveletCodec.Lab;

namespace WaveletCodec.Cli.Commands;

internal sealed class RdCommand : ToolCommand
{
    private const int MostWarnings = 20;

    private readonly Argument<string[]> inputs;
    private readonly Option<string> folder;
    private readonly Option<string[]?> codecs;
    private readonly Option<double[]?> rates;
    private readonly Option<double[]?> levels;
    private readonly Option<Tune[]?> tunes;
    private readonly Option<bool> lossless;
    private readonly Option<(int Number, int Count)?> shard;
    private readonly Option<bool> merge;
    private readonly Option<int?> threads;
    private readonly Option<double?> maxPixels;
    private readonly Option<bool> json;

    public RdCommand()
        : base(
            "rd",
            "Measures rate against distortion for several codecs, and writes tables, plots and a report. A stopped run goes on where it stopped.",
            "wavelet rd photos --out results",
            "wavelet rd photos --out results --codecs openjpeg,balanced,avif,jxl",
            "wavelet rd photos --out looks --codecs avif-iq,jxl,balanced --tune visual",
            "wavelet rd scans --out exact --codecs jxl,fast,best --lossless",
            "wavelet rd a.png b.png --out banks --codecs filter:9/7,filter:mine.json --levels 3,5 --bpp 0.25,0.5,1",
            "wavelet rd photos --out results --shard 1/4",
            "wavelet rd --merge --out results")
    {
        inputs = Declare(new Argument<string[]>("IMAGES")
        {
            Description = "Images, or folders of them. With --merge, further folders that shards ran in.",
            Arity = ArgumentArity.ZeroOrMore,
            DefaultValueFactory = _ => [],
        });
        folder = Declare(new Option<string>("--out") { HelpName = "DIR", Description = "The folder for the results.", Required = true });
        codecs = Declare(Declarations.Parsed("--codecs", "LIST", CodecList.Help, () => "names with commas between them", ParseWords));
        rates = Declare(Numbers(
            "--bpp",
            "Rates in bits per pixel. 0.125,0.25,0.5,1,2 by default.",
            "rates from 0.000001 to 1024",
            rate => rate is >= 1e-6 and <= 1024));
        levels = Declare(Numbers(
            "--levels",
            "Run each of our codecs with each of these numbers of levels.",
            "whole numbers from 0 to 30",
            count => count is >= 0 and <= 30 && double.IsInteger(count)));
        tunes = Declare(Declarations.Parsed(
            "--tune", "LIST", "Run each of our codecs with each of these tunes. psnr by default.", () => "psnr, visual, or both with a comma", CodecList.ParseTunes));
        lossless = Declare(Declarations.Flag("--lossless", "Compare the sizes of lossless files, in place of curves."));
        shard = Declare(Declarations.Parsed("--shard", "I/N", "Measure only share I of N of the images, for --merge.", () => "I/N with I from 1 to N", ParseShard));
        merge = Declare(Declarations.Flag("--merge", "Join finished shards into one report."));
        threads = Declare(Declarations.Threads());
        maxPixels = Declare(Declarations.MaxPixels());
        json = Declare(Declarations.Flag("--json", "Print summary.json instead of the table."));
    }

    public override int Run(Invocation invocation)
    {
        CheckUsage(invocation);
        string output = FileSystem.ForDotNet(invocation.Get(folder)!);
        if (File.Exists(output))
        {
            throw new Failure(output, "It is a file, not a folder.");
        }

        if (invocation.Get(merge))
        {
            string[] others = Array.ConvertAll(invocation.Get(inputs), FileSystem.ForDotNet);
            string[] folders = Directory.Exists(output) || others.Length == 0 ? [output, .. others] : others;
            return Show(Guarded(output, () => Sweep.Merge(folders, output)), invocation);
        }

        var limits = Declarations.LimitsFor(invocation.Get(maxPixels));
        var list = new CodecList(Given(invocation, levels)?.Select(count => (int)count).ToArray(), Given(invocation, tunes), limits, invocation);
        var options = new SweepOptions
        {
            Codecs = list.Resolve(Given(invocation, codecs), invocation.Get(lossless)),
            IsLossless = invocation.Get(lossless),
            Folder = output,
            Files = new SweepFiles(invocation, limits),
            Rates = Given(invocation, rates),
            Threads = invocation.Get(threads) ?? 0,
        };
        string[] images = [.. invocation.Get(inputs).Select(FileSystem.ForDotNet).SelectMany(path => Directory.Exists(path) ? ImagesIn(path) : [path])];
        if (invocation.Get(shard) is not var (number, count))
        {
            return Show(Measure(invocation, options, watched => Sweep.Run(images, watched, invocation.Cancellation)), invocation);
        }

        var problems = Measure(invocation, options, watched => Sweep.RunShard(images, watched, number, count, invocation.Cancellation));
        invocation.Summarize($"Shard {number} of {count} is in {output}.");
        return Complain(problems, invocation);
    }

    /// <summary>The images that <c>encode</c> would take. A part that cannot be listed is an error, since shards must agree on the list.</summary>
    private static IEnumerable<string> ImagesIn(string path) => Plan.For([path], ".wvl", Images.IsImage) switch
    {
        { Unreadable: [var failure, ..] } => throw failure,
        var plan => plan.Jobs.Select(job => job.Input),
    };

    /// <summary>The parser gives an empty list for one that is absent.</summary>
    private static T[]? Given<T>(Invocation invocation, Option<T[]?> list) => invocation.Get(list) is [_, ..] items ? items : null;

    private static string[]? ParseWords(string text) => text.Split(',', StringSplitOptions.TrimEntries) is var words && !words.Contains("") ? words : null;

    private static (int Number, int Count)? ParseShard(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, out int number) && int.TryParse(second, out int count) && number >= 1 && number <= count
            ? (number, count)
            : null;

    private static Option<double[]?> Numbers(string name, string description, string expected, Func<double, bool> isValid) =>
        Declarations.Parsed(name, "LIST", description, () => $"{expected}, with commas between them", text =>
            ParseWords(text)?.Select(word => Declarations.ParseNumber(word) ?? double.NaN).Distinct().ToArray() is { } numbers && numbers.All(isValid)
                ? numbers
                : null);

    private static T Measure<T>(Invocation invocation, SweepOptions options, Func<SweepOptions, T> sweep)
    {
        using var progress = invocation.StartProgress("Measuring");
        return Guarded(options.Folder, () => sweep(options with { Progress = progress }));
    }

    /// <summary>A sweep keeps the faults of images and codecs as problems, so a failed read or write that ends it is of its folder.</summary>
    private static T Guarded<T>(string output, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new Failure(output, Failure.Describe(exception), exception);
        }
    }

    private static int Complain(IReadOnlyList<Problem> problems, Invocation invocation)
    {
        var isFailure = problems.ToLookup(problem => problem.IsFailure);
        foreach (var problem in isFailure[false].Take(MostWarnings).Concat(isFailure[true]))
        {
            invocation.Terminal.Complain(problem.ToString());
        }

        if (isFailure[false].Count() - MostWarnings is > 0 and var rest)
        {
            invocation.Terminal.Complain($"warning: the report lists {rest} more.");
        }

        return isFailure[true].Any() ? ExitCode.Failed : ExitCode.Done;
    }

    private void CheckUsage(Invocation invocation)
    {
        bool merges = invocation.Get(merge), isShard = invocation.Get(shard) is not null;
        bool isLossy = Given(invocation, rates) is not null || Given(invocation, tunes) is not null, isLossless = invocation.Get(lossless);
        bool measures = isShard || isLossy || isLossless || Given(invocation, codecs) is not null || Given(invocation, levels) is not null;
        string? misuse =
            invocation.Get(inputs).Append(invocation.Get(folder)).Any(path => path is "" or InputFile.Standard) ? "IMAGES and --out must name files or folders."
            : merges && measures ? "--merge measures nothing, so it takes no --codecs, --bpp, --levels, --tune, --lossless or --shard."
            : isLossy && isLossless ? "--lossless takes no --bpp or --tune."
            : !merges && invocation.Get(inputs).Length == 0 ? "Name at least one image or folder."
            : isShard && invocation.Get(json) ? "A shard has no summary for --json to print; --merge has."
            : null;
        if (misuse is not null)
        {
            throw new UsageException(misuse);
        }
    }

    private int Show(Summary summary, Invocation invocation)
    {
        string output = FileSystem.ForDotNet(invocation.Get(folder)!);
        if (invocation.Get(json))
        {
            invocation.Print(File.ReadAllText(Path.Combine(output, "summary.json")).TrimEnd());
        }
        else
        {
            foreach (string line in summary.ToMarkdown().Split(Environment.NewLine).Append(""))
            {
                invocation.Summarize(line);
            }

            string reused = summary.ReusedPoints > 0 ? $" ({summary.ReusedPoints} from an earlier run)" : "";
            invocation.Summarize($"{summary.Points} points{reused}, against {summary.Codecs[0].Name}. The report is {Path.Combine(output, "report.html")}");
        }

        return Complain(summary.Problems, invocation);
    }
}
