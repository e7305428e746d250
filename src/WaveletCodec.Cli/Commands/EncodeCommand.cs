using System.CommandLine;
using WaveletCodec.Cli.Jobs;

namespace WaveletCodec.Cli.Commands;

internal sealed class EncodeCommand : ToolCommand
{
    private readonly Argument<string[]> paths;
    private readonly Option<double?> quality, score, bitsPerPixel, bytes, psnr, maxError, maxPixels;
    private readonly Option<long?> maxMemory;
    private readonly Option<bool> lossless, strip, json;
    private readonly Option<Effort?> effort;
    private readonly Option<Tune?> tune;
    private readonly Option<Transform?> transform;
    private readonly Option<string?> filter;
    private readonly Option<int?> levels, layers, page, threads;
    private readonly Option<CodedFormat?> format;

    public EncodeCommand()
        : base(
            "encode",
            "Compresses PNG, JPEG, TIFF, WebP, BMP, GIF, JPEG 2000, Netpbm, PFM or NumPy images to .wvl or JPEG 2000 files.",
            "wavelet encode photo.png photo.wvl --quality 80",
            "wavelet encode photos/ small/ --score 75",
            "wavelet encode photo.jpg --bytes 50000 --effort best",
            "wavelet encode scan.tif scan.wvl --lossless",
            "wavelet encode heights.tif --max-error 0.05",
            "wavelet encode scan.png scan.jp2 --lossless --layers 4",
            "wavelet encode holiday/ small/ --bpp 0.5",
            "cat photo.ppm | wavelet encode - - --psnr 40 > photo.wvl")
    {
        paths = Declare(Declarations.InputsAndOutput());
        quality = Declare(Declarations.Number("--quality", "0..100", "A fixed quality. 75 by default, about 1 bpp on photographs.", 0, 100));
        score = Declare(Declarations.Number("--score", "S", "The smallest file that reaches this SSIMULACRA 2 score: 50 is medium, 70 high, 90 looks lossless.", 0, 100));
        bitsPerPixel = Declare(Declarations.Number("--bpp", "B", "At most this many bits per pixel, counting the whole file.", 1e-9, 1e9));
        bytes = Declare(Declarations.Number("--bytes", "N", "A file of at most this many bytes.", 1, 1e18));
        psnr = Declare(Declarations.Number("--psnr", "DB", "The smallest file that reaches this PSNR.", 1, 1000));
        maxError = Declare(Declarations.Number("--max-error", "E", "No sample is off by more than this, in the samples' own units. For floats it may be a fraction.", 0, 1e38));
        lossless = Declare(Declarations.Flag("--lossless", "Keep every sample exactly."));
        effort = Declare(Declarations.Choice<Effort>("--effort", "Smaller files for more time, in decoding too. balanced by default."));
        tune = Declare(Declarations.Choice<Tune>("--tune", "Spend bits for the least squared error, for the eye, or by the kind of samples. psnr with a target, automatic without."));
        filter = Declare(BankFile.Option("The filter bank. 10/18 by default, 5/3 if lossless; see 'wavelet filters list'."));
        levels = Declare(Declarations.Whole("--levels", "N", "Decomposition levels. Chosen by size by default.", 0, 30));
        transform = Declare(Declarations.Choice<Transform>("--transform", "wavelet by default; the Laplacian pyramid is a baseline for experiments."));
        format = Declare(Declarations.Parsed(
            "--format", "NAME", $"{CodedFormat.Names}. By default OUT's extension, or wvl. jph and jhc are high-throughput JPEG 2000.", () => CodedFormat.Names, CodedFormat.Named));
        layers = Declare(Declarations.Whole("--layers", "N", "Quality layers, for jp2 and j2k. Each about doubles the bytes. One by default.", 1, 100));
        page = Declare(Declarations.Page("Encode only this page, counted from 1. By default all go into one file."));
        strip = Declare(Declarations.Strip());
        maxPixels = Declare(Declarations.MaxPixels());
        maxMemory = Declare(Declarations.MaxMemory());
        threads = Declare(Declarations.Threads());
        json = Declare(Declarations.Json());
    }

    public override int Run(Invocation invocation)
    {
        var options = ReadOptions(invocation);
        var chosen = invocation.Get(format);
        var plan = Plan.For(invocation.Get(paths), (chosen ?? CodedFormat.Wvl).Extension, Images.IsImage);
        var conversion = new ConversionOptions
        {
            StripMetadata = invocation.Get(strip),
            Page = invocation.Get(page) - 1,
            Jpeg2000 = (plan.IsBatch ? chosen : FormatOf(plan.Jobs[0], chosen))?.Jpeg2000,
            Layers = invocation.Get(layers),
        };
        if (conversion is { Layers: not null, Jpeg2000: null })
        {
            throw new UsageException("--layers is for JPEG 2000; name OUT .jp2 or .j2k, or give --format.");
        }

        var runner = new Runner(invocation, "Encoding", invocation.Get(json), job => Encode(job, options, conversion, invocation));
        return runner.Run(plan, invocation.Get(threads) ?? 0);
    }

    // "wavelet encode *.png" on two files must not replace the second, and nor must "wavelet encode *.jp2".
    private static CodedFormat? FormatOf(Job job, CodedFormat? chosen)
    {
        InputFile.CheckDistinct(job.Input, job.Output);
        var named = CodedFormat.Named(Path.GetExtension(job.Output));
        if (named is null && Images.HasImageExtension(job.Output))
        {
            throw new UsageException($"encode writes .wvl files or JPEG 2000, but OUT is {job.Output}. To encode many files, put a folder last.");
        }

        bool looksLikeInput = named?.Jpeg2000 is not null && named == CodedFormat.Named(Path.GetExtension(job.Input)) && named != chosen;
        return looksLikeInput && FileSystem.Current.Status(job.Output) is not null
            ? throw new UsageException($"{job.Output} exists, and is of the same kind as IN. To encode many files, put a folder last; to replace it, add --format {named!.Name}.")
            : chosen ?? named;
    }

    private static Outcome Encode(Job job, EncodeOptions options, ConversionOptions conversion, Invocation invocation)
    {
        using var input = InputFile.Open(job.Input, invocation);
        using var output = OutputFile.Create(job.Output, invocation, job.MayReplace);
        var result = ImageFile.Encode(input, output, options with { Threads = job.Threads, Progress = job.Progress }, conversion, invocation.Cancellation);
        output.Commit();
        invocation.Warn(job.InputName, result.Warnings);
        if (output.Length > result.InputBytes)
        {
            invocation.Warn(job.OutputName, $"It is larger than its source: {output.Length:N0} bytes against {result.InputBytes:N0}.");
        }

        return new(result, output.Length);
    }

    private EncodeOptions ReadOptions(Invocation invocation)
    {
        var (usual, target) = (new EncodeOptions(), ReadTarget(invocation));
        if (invocation.Get(score) is not null && invocation.Get(tune) == Tune.Psnr)
        {
            throw new UsageException("--score codes for the eye, so it cannot go with --tune psnr.");
        }

        var options = new EncodeOptions
        {
            Target = target ?? usual.Target,
            Effort = invocation.Get(effort) ?? usual.Effort,
            Tune = invocation.Get(tune) ?? (target is null ? Tune.Automatic : usual.Tune),
            Transform = invocation.Get(transform) ?? usual.Transform,
            WaveletOnly = invocation.Get(transform) is not null,
            Filter = invocation.Get(filter) is { } name ? BankFile.Resolve(name, invocation) : null,
            Levels = invocation.Get(levels),
            Limits = Declarations.LimitsFor(invocation.Get(maxPixels), invocation.Get(maxMemory)),
        };
        return (options, invocation.Get(lossless)) switch
        {
            ({ Transform: Transform.Pyramid }, true) => throw new UsageException("The pyramid is lossy only, so it cannot go with --lossless."),
            ({ Transform: Transform.Pyramid, Filter: not null }, _) =>
                throw new UsageException("The pyramid has its own filter, so it cannot go with --filter."),
            ({ Filter: { HasIntegerForm: false } bank }, true) =>
                throw new UsageException($"--lossless needs the 5/3 filter; {bank.Name} has no integer form."),
            _ => options,
        };
    }

    private Target? ReadTarget(Invocation invocation)
    {
        (Option Option, Target? Target)[] targets =
        [
            (quality, invocation.Get(quality) is { } level ? Target.Quality(level) : null),
            (score, invocation.Get(score) is { } look ? Target.Score(look) : null),
            (bitsPerPixel, invocation.Get(bitsPerPixel) is { } rate ? Target.BitsPerPixel(rate) : null),
            (bytes, invocation.Get(bytes) is { } size ? Target.Bytes((long)size) : null),
            (psnr, invocation.Get(psnr) is { } decibels ? Target.Psnr(decibels) : null),
            (maxError, invocation.Get(maxError) is { } bound ? Target.MaxError(bound) : null),
            (lossless, invocation.Get(lossless) ? Target.Lossless : null),
        ];
        return Array.FindAll(targets, given => given.Target is not null) switch
        {
            [] => null,
            [var only] => only.Target,
            [var first, var second, ..] => throw new UsageException($"{first.Option.Name} and {second.Option.Name} are both targets; give one."),
        };
    }
}
