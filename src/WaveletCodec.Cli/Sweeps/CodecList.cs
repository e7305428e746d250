using WaveletCodec.Lab;

namespace WaveletCodec.Cli.Sweeps;

/// <summary>Turns the words of <c>rd --codecs</c> into codecs.</summary>
internal sealed class CodecList(int[]? levels, Tune[]? tunes, Limits limits, Invocation invocation)
{
    public const string Help = $"Any of {Names}. The first is the anchor for BD-rates. {Default} by default.";

    private const string Names =
        "fast, balanced, best, jp2, j2k, jph, jhc, pyramid, filter:NAME, filter:FILE.json, openjpeg, openjph, jpeg, webp, avif, avif-iq, avif-ssim, jxl, and FILE.json for other codecs";
    private const string Efforts = "fast,balanced,best", Default = $"{Efforts},filter:18/18,pyramid";
    private const string FilterPrefix = "filter:";

    public static Tune[]? ParseTunes(string text)
    {
        string[] words = [.. text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries).Distinct()];
        return words.All(word => word is "psnr" or "visual") ? [.. words.Select(word => word == "psnr" ? Tune.Psnr : Tune.Visual)] : null;
    }

    public Codec[] Resolve(string[]? words, bool isLossless)
    {
        Codec[] codecs = [.. (words ?? (isLossless ? Efforts : Default).Split(',')).SelectMany(CodecsOf)];
        return codecs.CountBy(codec => codec.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new UsageException($"--codecs has {twice} twice.")
            : codecs;
    }

    private IEnumerable<Codec> CodecsOf(string word)
    {
        if (Ours(word, new() { Effort = Effort.Fast, Limits = limits }) is var (name, options))
        {
            return from tune in tunes ?? [Tune.Psnr]
                   from count in levels?.Cast<int?>() ?? [null]
                   let variant = name + (tune == Tune.Visual ? " (visual)" : "") + (count is null ? "" : $" (levels {count})")
                   let chosen = options with { Tune = tune, Levels = count }
                   select CodedFormat.Named(name)?.Jpeg2000 is { } format ? Codec.FromJpeg2000(variant, format, chosen) : Codec.FromOptions(variant, chosen);
        }

        return Codec.Peers.FirstOrDefault(peer => peer.Name.Equals(word, StringComparison.OrdinalIgnoreCase)) is { } known ? [known]
            : word.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? Failure.About(word, () => Codec.Load(FileSystem.ForDotNet(word)))
            : throw new UsageException($"There is no codec '{word}'. --codecs takes {Names}.");
    }

    // Banks and the pyramid get the untrained coder, since a network favours the bank that it learned.
    private (string Name, EncodeOptions Options)? Ours(string word, EncodeOptions fast) => word.ToLowerInvariant() switch
    {
        "fast" => ("fast", fast),
        "balanced" => ("balanced", fast with { Effort = Effort.Balanced }),
        "best" => ("best", fast with { Effort = Effort.Best }),
        ("jp2" or "j2k" or "jph" or "jhc") and var format => (format, fast with { Effort = Effort.Balanced }),
        "pyramid" => ("pyramid", fast with { Transform = Transform.Pyramid }),
        var lower when lower.StartsWith(FilterPrefix, StringComparison.Ordinal) =>
            (word, fast with { Filter = BankFile.Resolve(word[FilterPrefix.Length..], invocation) }),
        _ => null,
    };
}
