using WaveletCodec.Lab;

namespace WaveletCodec.Cli.Sweeps;

/// <summary>Turns the words of <c>rd --codecs</c> into codecs.</summary>
internal sealed class CodecList(int[]? levels, Limits limits, Invocation invocation)
{
    public const string Help = $"Any of {Names}. The first is the anchor for BD-rates. {Default} by default.";

    private const string Names =
        "fast, balanced, best, pyramid, filter:NAME, filter:FILE.json, openjpeg, openjph, jpeg, webp, avif, jxl, and FILE.json for other codecs";
    private const string Default = "fast,balanced,best,filter:18/18,pyramid";
    private const string FilterPrefix = "filter:";

    public Codec[] Resolve(string[]? words)
    {
        Codec[] codecs = [.. (words ?? Default.Split(',')).SelectMany(CodecsOf)];
        return codecs.CountBy(codec => codec.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new UsageException($"--codecs has {twice} twice.")
            : codecs;
    }

    private IEnumerable<Codec> CodecsOf(string word)
    {
        if (Ours(word, new() { Effort = Effort.Fast, Limits = limits }) is var (name, options))
        {
            return levels?.Select(count => Codec.FromOptions($"{name} (levels {count})", options with { Levels = count })) ?? [Codec.FromOptions(name, options)];
        }

        return Codec.Peers.FirstOrDefault(peer => peer.Name.Equals(word, StringComparison.OrdinalIgnoreCase)) is { } known ? [known]
            : word.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? Failure.About(word, () => Codec.Load(word))
            : throw new UsageException($"There is no codec '{word}'. --codecs takes {Names}.");
    }

    // Banks and the pyramid get the untrained coder, since a network favours the bank that it learned.
    private (string Name, EncodeOptions Options)? Ours(string word, EncodeOptions fast) => word.ToLowerInvariant() switch
    {
        "fast" => ("fast", fast),
        "balanced" => ("balanced", fast with { Effort = Effort.Balanced }),
        "best" => ("best", fast with { Effort = Effort.Best }),
        "pyramid" => ("pyramid", fast with { Transform = Transform.Pyramid }),
        var lower when lower.StartsWith(FilterPrefix, StringComparison.Ordinal) =>
            (word, fast with { Filter = BankFile.Resolve(word[FilterPrefix.Length..], invocation) }),
        _ => null,
    };
}
