using System.Text.Json;
using WaveletCodec.Lab.Codecs;

namespace WaveletCodec.Lab.Running;

/// <summary>The results of finished shards, a file each, and their joining.</summary>
internal static class ShardFiles
{
    /// <summary>Removes an earlier run's file, so that a merge cannot take it for the run that now starts.</summary>
    public static void Forget(string folder, int number, int count)
    {
        Directory.CreateDirectory(folder);
        File.Delete(PathOf(folder, number, count));
    }

    public static void Save(string folder, int number, int count, Results results) =>
        WholeFile.Write(PathOf(folder, number, count), JsonSerializer.Serialize(new Shard(number, count, results), ResultsJson.Default.Shard));

    public static Results Merge(string[] folders)
    {
        var shards = folders.SelectMany(Find).Select(path => (Path: path, Content: Load(path))).OrderBy(shard => shard.Content.Number).ToArray();
        var (firstPath, first) = shards.Length > 0 ? shards[0] : throw new SweepException($"There is no finished shard in {string.Join(" or ", folders)}.");
        foreach (var (path, shard) in shards)
        {
            if (Difference(first, shard) is { } difference)
            {
                throw new SweepException($"{firstPath} and {path} are not of one sweep: they differ in {difference}.");
            }
        }

        int[] missing = [.. Enumerable.Range(1, first.Count).Except(shards.Select(shard => shard.Content.Number)).Take(20)];
        if (missing.Length > 0)
        {
            throw new SweepException($"Of {first.Count} shards, these have not finished: {string.Join(", ", missing)}.");
        }

        var parts = shards.DistinctBy(shard => shard.Content.Number).Select(shard => shard.Content.Results).ToArray();
        return first.Results with
        {
            Images = [.. parts.SelectMany(part => part.Images).OrderBy(image => image.Facts.Index)],
            Problems = [.. parts.SelectMany(part => part.Problems).Distinct()],
        };
    }

    private static string PathOf(string folder, int number, int count) => Path.Combine(folder, $"shard-{number}-of-{count}.json");

    private static IEnumerable<string> Find(string folder) =>
        Directory.Exists(folder)
            ? Directory.GetFiles(folder, "shard-*-of-*.json").Order(StringComparer.Ordinal)
            : throw new SweepException($"{folder} is not a folder.");

    private static Shard Load(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            return JsonSerializer.Deserialize(file, ResultsJson.Default.Shard) is { Count: > 0, Results.Codecs.Length: > 0 } shard
                ? shard
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new SweepException($"{path} is damaged. Run that shard again.");
        }
    }

    private static string? Difference(Shard first, Shard second)
    {
        var (a, b) = (first.Results, second.Results);
        return first.Count != second.Count ? "the number of shards"
            : a.Corpus != b.Corpus ? "their images"
            : !a.Rates.SequenceEqual(b.Rates) || a.SearchesSettings != b.SearchesSettings || a.IsLossless != b.IsLossless ? "their rates"
            : !a.CodecNames.SequenceEqual(b.CodecNames) ? "the codecs that ran"
            : a.Codecs.Zip(b.Codecs).Where(pair => !IsSame(pair.First, pair.Second))
                .Select(pair => $"the version or arguments of {pair.First.Name}").FirstOrDefault();
    }

    // Not the fingerprint: one version of another codec may be built apart for each machine. Our own version names its build.
    private static bool IsSame(CodecIdentity first, CodecIdentity second) =>
        first.Version == second.Version && first.Encode.SequenceEqual(second.Encode) && first.Decode.SequenceEqual(second.Decode);

    internal sealed record Shard(int Number, int Count, Results Results);
}
