using WaveletCodec.Lab.Reporting;
using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab;

/// <summary>Codes images with several codecs at several rates, decodes every file, and reports how the codecs compare.</summary>
public static class Sweep
{
    /// <summary>
    /// Measures what the folder's journal does not hold yet, then writes <c>results.csv</c>, <c>summary.json</c>, SVG plots and
    /// <c>report.html</c>. An unreadable image or a failing codec is listed as a problem, and the rest go on.
    /// </summary>
    /// <param name="images">The image files.</param>
    /// <param name="options">The codecs, the rates and the folder.</param>
    /// <param name="cancellation">Stops the sweep. What was measured stays in the journal.</param>
    /// <exception cref="SweepException">The anchor is not installed, or no image can be read.</exception>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public static Summary Run(IEnumerable<string> images, SweepOptions options, CancellationToken cancellation = default)
    {
        var plan = new Plan(images, options);
        return Report.Write(Runner.Run(plan, shard: 1, shardCount: 1, cancellation), options.Folder);
    }

    /// <summary>Measures one share of the images and saves it for <see cref="Merge"/>. Shards may run at once, in one folder or in several.</summary>
    /// <param name="images">All the image files, in the same order for every shard.</param>
    /// <param name="options">The same codecs and rates for every shard.</param>
    /// <param name="shard">Which share to measure, from 1.</param>
    /// <param name="shardCount">How many shares there are.</param>
    /// <param name="cancellation">Stops the shard. What was measured stays in the journal.</param>
    /// <returns>What failed or was left out in this share.</returns>
    /// <exception cref="SweepException">The anchor is not installed.</exception>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public static IReadOnlyList<Problem> RunShard(
        IEnumerable<string> images, SweepOptions options, int shard, int shardCount, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(shard, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(shard, shardCount);
        var plan = new Plan(images, options);
        ShardFiles.Forget(options.Folder, shard, shardCount);
        var results = Runner.Run(plan, shard, shardCount, cancellation);
        ShardFiles.Save(options.Folder, shard, shardCount, results);
        return results.Problems;
    }

    /// <summary>Joins finished shards into the report that <see cref="Run"/> would have written. It needs neither the images nor the codecs.</summary>
    /// <param name="shardFolders">The folders that the shards ran in.</param>
    /// <param name="folder">Takes the report. It may be one of those.</param>
    /// <exception cref="SweepException">A shard is missing or damaged, or the shards are not of one sweep.</exception>
    /// <exception cref="IOException">A folder cannot be read or written.</exception>
    public static Summary Merge(IEnumerable<string> shardFolders, string folder)
    {
        ArgumentNullException.ThrowIfNull(shardFolders);
        ArgumentException.ThrowIfNullOrEmpty(folder);
        return Report.Write(ShardFiles.Merge([.. shardFolders]), folder);
    }
}

/// <summary>A sweep or a merge cannot be done at all.</summary>
public sealed class SweepException : Exception
{
    internal SweepException(string message)
        : base(message)
    {
    }
}
