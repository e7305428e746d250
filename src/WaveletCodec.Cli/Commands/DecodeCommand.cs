using System.CommandLine;
using WaveletCodec.Cli.Jobs;
using WaveletCodec.Files.Formats.Jpeg2000;

namespace WaveletCodec.Cli.Commands;

internal sealed class DecodeCommand : ToolCommand
{
    private const int MostLossesNamed = 10;

    private readonly Argument<string[]> paths;
    private readonly Option<int?> reduce, layers, page, quality, threads;
    private readonly Option<Region?> region;
    private readonly Option<Written?> format;
    private readonly Option<bool> partial, strip, json;
    private readonly Option<double?> maxPixels;
    private readonly Option<long?> maxMemory;

    public DecodeCommand()
        : base(
            "decode",
            "Turns .wvl and JPEG 2000 files, whole or in part, into PNG, TIFF, JPEG, WebP, BMP, Netpbm, PFM or NumPy images.",
            "wavelet decode photo.wvl photo.png",
            "wavelet decode photo.wvl thumbnail.jpg --reduce 3",
            "wavelet decode map.wvl tile.png --region 1024,512,256,256",
            "wavelet decode stack.wvl slice.png --page 3",
            "wavelet decode scan.jp2 draft.png --layers 1",
            "wavelet decode small/ restored/ --format tiff",
            "head -c 5000 photo.wvl | wavelet decode - preview.png --partial")
    {
        paths = Declare(Declarations.InputsAndOutput());
        reduce = Declare(Declarations.Whole("--reduce", "K", "Halve the size K times, reading only the coarse levels.", 0, 30));
        region = Declare(Declarations.Parsed(
            "--region", "X,Y,W,H", "Decode only this part, given in full-size pixels.", () => "four whole numbers such as 0,0,256,256", ParseRegion));
        page = Declare(Declarations.Page("Decode only this page, counted from 1. By default TIFF and NPY get all, and other formats the first."));
        layers = Declare(Declarations.Whole("--layers", "N", "Decode only the first N quality layers of a JPEG 2000 file.", 1, 65535));
        partial = Declare(Declarations.Flag("--partial", "Make the best picture that a cut or damaged file allows."));
        format = Declare(Declarations.Parsed(
            "--format", "NAME", $"{FormatNames}. By default OUT's extension, or png.", () => FormatNames, Written.Named));
        quality = Declare(Declarations.Whole("--quality", "1..100", "For JPEG, 95 by default; for WebP, which is otherwise lossless.", 1, 100));
        strip = Declare(Declarations.Strip());
        maxPixels = Declare(Declarations.MaxPixels());
        maxMemory = Declare(Declarations.MaxMemory());
        threads = Declare(Declarations.Threads());
        json = Declare(Declarations.Json());
    }

    private static string FormatNames => string.Join(", ", FileFormat.All.Select(format => format.Name.ToLowerInvariant()).Append("pgx"));

    public override int Run(Invocation invocation)
    {
        var chosen = invocation.Get(format);
        var plan = Plan.For(invocation.Get(paths), (chosen ?? Written.Png).Extension, Images.IsCoded);
        var written = plan.IsBatch ? chosen ?? Written.Png : FormatOf(plan.Jobs[0], chosen);
        var conversion = new ConversionOptions
        {
            Quality = invocation.Get(quality),
            StripMetadata = invocation.Get(strip),
            Page = invocation.Get(page) - 1,
            Layers = invocation.Get(layers),
        };
        if (conversion.Quality is not null && written.Format is not { HasQuality: true })
        {
            throw new UsageException($"--quality is for JPEG and WebP; {written.Format?.Name ?? "PGX"} is lossless.");
        }

        var options = new DecodeOptions
        {
            Reduce = invocation.Get(reduce) ?? 0,
            Region = invocation.Get(region),
            AllowPartial = invocation.Get(partial),
            Limits = Declarations.LimitsFor(invocation.Get(maxPixels), invocation.Get(maxMemory)),
        };
        var runner = new Runner(invocation, "Decoding", invocation.Get(json), job => Decode(job, written.Format, options, conversion, invocation));
        return runner.Run(plan, invocation.Get(threads) ?? 0);
    }

    private static Region? ParseRegion(string text) =>
        Array.ConvertAll(text.Split(','), Declarations.ParseWhole) is [>= 0 and int x, >= 0 and int y, > 0 and int width, > 0 and int height]
            ? new(x, y, width, height)
            : null;

    private static Written FormatOf(Job job, Written? chosen)
    {
        InputFile.CheckDistinct(job.Input, job.Output);
        if (Images.HasCodedExtension(job.Output))
        {
            throw new UsageException($"decode reads .wvl files and JPEG 2000, but OUT is {job.Output}. To decode many files, put a folder last.");
        }

        return chosen
            ?? Written.Named(Path.GetExtension(job.Output))
            ?? (OutputFile.IsDirect(job.Output)
                ? Written.Png
                : throw new UsageException($"{job.Output} does not end in a format that can be written. Use one of {FormatNames}, or --format."));
    }

    private static Outcome Decode(Job job, FileFormat? format, DecodeOptions options, ConversionOptions conversion, Invocation invocation)
    {
        try
        {
            using var input = InputFile.Open(job.Input, invocation);
            options = options with { Threads = job.Threads, Progress = job.Progress };
            if (format is null)
            {
                return DecodeComponents(job, input, options, conversion, invocation);
            }

            using var output = OutputFile.Create(job.Output, invocation, job.MayReplace);
            var result = ImageFile.Decode(input, output, format, options, conversion, invocation.Cancellation);
            output.Commit();
            invocation.Warn(job.InputName, Describe(result.Losses));
            invocation.Warn(job.OutputName, result.Warnings);
            return new(result, output.Length);
        }
        catch (WaveletException flaw) when (flaw is TruncatedFileException { IsRecoverable: true } or DamagedFileException { IsRecoverable: true })
        {
            throw new Failure(job.InputName, $"{flaw.Message} --partial decodes what is left.", flaw);
        }
    }

    private static Outcome DecodeComponents(Job job, Stream input, DecodeOptions options, ConversionOptions conversion, Invocation invocation)
    {
        string stem = OutputFile.IsDirect(job.Output) ? throw new UsageException("PGX takes a file for each component, so OUT must name a file.")
            : job.Output.EndsWith(PgxFiles.Extension, StringComparison.OrdinalIgnoreCase) ? job.Output[..^PgxFiles.Extension.Length]
            : job.Output;
        using var components = new PgxFiles();
        var result = components.Decode(input, options, conversion, invocation.Cancellation);
        long bytes = 0;
        for (int index = 0; index < components.Count; index++)
        {
            string path = $"{stem}_{index}{PgxFiles.Extension}";
            InputFile.CheckDistinct(job.Input, path);
            using var output = OutputFile.Create(path, invocation, job.MayReplace);
            components.Write(index, output);
            output.Commit();
            bytes += output.Length;
        }

        invocation.Warn(job.InputName, Describe(result.Losses));
        return new(result, bytes);
    }

    private static IEnumerable<string> Describe(IReadOnlyList<Loss> losses)
    {
        var cut = losses.Where(loss => !loss.IsDamaged).ToList();
        if (cut.Count > 0)
        {
            yield return $"The file is cut. {Describe(cut)}";
        }

        var damaged = losses.Where(loss => loss.IsDamaged).ToList();
        foreach (var loss in damaged.Take(MostLossesNamed))
        {
            yield return $"A chunk is damaged. {Describe([loss])}";
        }

        if (damaged.Count > MostLossesNamed)
        {
            yield return $"{damaged.Count - MostLossesNamed} more are damaged. {Describe(damaged[MostLossesNamed..])}";
        }
    }

    private static string Describe(List<Loss> losses)
    {
        var areas = losses.Select(loss => loss.Area).OfType<Region>().ToList();
        if (areas.Count == 0)
        {
            return "Metadata is lost.";
        }

        var (left, top) = (areas.Min(area => area.X), areas.Min(area => area.Y));
        var (right, bottom) = (areas.Max(area => area.X + area.Width), areas.Max(area => area.Y + area.Height));
        return $"Detail up to level {losses.Max(loss => loss.Level)} is lost within the region {left},{top},{right - left},{bottom - top}"
            + (areas.Count < losses.Count ? ", and so is metadata." : ".");
    }

    /// <summary>A format of one file, or null for PGX.</summary>
    private sealed record Written(string Extension, FileFormat? Format)
    {
        public static Written Png => new(FileFormat.Png.Extension, FileFormat.Png);

        public static Written? Named(string name) =>
            FileFormat.Named(name) is { } known ? new(known.Extension, known)
            : $".{name.TrimStart('.')}".Equals(PgxFiles.Extension, StringComparison.OrdinalIgnoreCase) ? new(PgxFiles.Extension, null)
            : null;
    }
}
