using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using WaveletCodec.Lab.Codecs;

namespace WaveletCodec.Lab.Running;

/// <summary>Spreads a plan's measurements over the cores, an image at a time so that few are in memory.</summary>
internal static class Runner
{
    public static Results Run(Plan plan, int shard, int shardCount, CancellationToken cancellation)
    {
        var options = plan.Options;
        var (codecs, missing) = Installed(options, cancellation);
        using var journal = new Journal(options.Folder);
        ImageRun[] images =
        [
            .. Enumerable.Range(0, plan.Paths.Length)
                .Where(index => index % shardCount == shard - 1)
                .Select(index => new ImageRun(plan, index, codecs, journal, cancellation)),
        ];

        var jobs = images.SelectMany(image => Enumerable.Range(0, image.JobCount).Select(job => (Image: image, Job: job)));
        long total = images.Sum(image => (long)image.JobCount), done = 0;
        int threads = options.Threads > 0 ? options.Threads : Environment.ProcessorCount;
        var reporting = new Lock();
        try
        {
            Parallel.ForEach(
                Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
                next =>
                {
                    next.Image.Do(next.Job);
                    lock (reporting)
                    {
                        done++;
                        options.Progress?.Report((double)done / total);
                    }
                });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return new(
            Hash.OfWords(plan.Names),
            plan.Rates,
            SearchesSettings: options.Rates is not null,
            plan.CropRate,
            [.. codecs.Select(codec => codec.Identity)],
            [.. images.Select(image => image.Results()).OfType<ImageResults>()],
            [.. missing, .. images.SelectMany(image => image.Problems())])
        {
            IsLossless = options.IsLossless,
        };
    }

    private static (List<InstalledCodec> Codecs, List<Problem> Missing) Installed(SweepOptions options, CancellationToken cancellation)
    {
        List<InstalledCodec> codecs = [];
        List<Problem> missing = [];
        foreach (var codec in options.Codecs)
        {
            try
            {
                var running = options.IsLossless ? codec.Lossless ?? throw new CodecException("it has no lossless mode.") : codec;
                codecs.Add(new(running, running.Identify(options.Files, cancellation)));
            }
            catch (CodecException error)
            {
                missing.Add(codecs.Count > 0
                    ? new(null, codec.Name, $"left out: {error.Message}", IsFailure: false)
                    : throw new SweepException($"The anchor {codec.Name} cannot run: {error.Message}"));
            }
        }

        return (codecs, missing);
    }
}

internal sealed record InstalledCodec(Codec Codec, CodecIdentity Identity);
