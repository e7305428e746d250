using System.Text;
using WaveletCodec.Lab.Metrics;

namespace WaveletCodec.Lab.Codecs;

/// <summary>Another codec, run through its own commands.</summary>
internal sealed class CommandCodec(CodecDefinition definition, string folder) : Codec(definition.Name)
{
    internal override QualityScale? QualityScale { get; } =
        definition.Settings is { } settings ? new([.. settings.Distinct()], definition.Search?.Steps() ?? [.. settings.Distinct().Order()]) : null;

    internal override Codec? Lossless => definition.Lossless is { } command ? new CommandCodec(definition with { Encode = command }, folder) : null;

    private string CodedName => $"coded.{definition.Extension}";

    internal override CodecIdentity Identify(IImageFiles files, CancellationToken cancellation)
    {
        // Programs and scripts count by content, so that a codec under development is measured again after each build.
        string[] words = [.. definition.Encode, .. definition.Decode];
        var scripts = words.Where(word => word.StartsWith(Placeholder.Here, StringComparison.Ordinal)).Select(InFolder).Where(File.Exists);
        string[] contents = [.. scripts.Prepend(Locate(definition.Decode[0])).Prepend(Locate(definition.Encode[0])).Select(Hash.OfFile)];

        string version = Version(files, cancellation) ?? $"unknown; the encoder's SHA-256 starts with {contents[0][..12]}";
        string[] choices = [definition.Control, definition.Format, definition.Extension, .. QualityScale?.All.Select(Text) ?? []];
        return new(Name, version, definition.Encode, definition.Decode, Hash.OfWords([version, .. words, .. contents, .. choices]), IsPeer: true);
    }

    internal override string? Refusal(Planes image) => image switch
    {
        { HasAlpha: true } when !definition.Alpha => "it is not set up for alpha",
        { ColorChannels: not (1 or 3) } => "it takes only grey and RGB",
        { MinValue: < 0 } => "it takes no signed samples",
        _ when !int.IsPow2(image.Range + 1) => $"it takes no samples whose maximum is {image.MaxValue}",
        _ when !(definition.Bits ?? [8]).Contains(image.Bits) => $"it is not set up for {image.Bits}-bit samples",
        _ when UsesPng(image) && image.Bits is not (8 or 16) => $"its input would be a PNG, which cannot hold these {image.Bits}-bit samples",
        _ => null,
    };

    internal override double SettingFor(double bitsPerPixel, Planes image) => definition.Control switch
    {
        "ratio" => image.Channels.Length * image.Bits / bitsPerPixel,
        "bytes" => Math.Floor(bitsPerPixel * image.Width * image.Height / 8),
        _ => bitsPerPixel,
    };

    internal override CodedFile Encode(Workbench bench, double setting)
    {
        string input = bench.PathOf(FileName("input", bench.Image));
        if (!File.Exists(input))
        {
            bench.Files.Write(bench.Image.ToView(), input);
        }

        var time = Produce(CodedName, [.. definition.Encode.Select(word => word.Replace(Placeholder.Setting, Text(setting), StringComparison.Ordinal))], bench);
        return new(bench.PathOf(CodedName), time);
    }

    internal override (Planes Image, TimeSpan Time) Decode(Workbench bench, CodedFile file)
    {
        // The decoder gets nothing but the coded file.
        foreach (string other in Directory.GetFiles(bench.Folder).Where(path => path != file.Path))
        {
            File.Delete(other);
        }

        string output = FileName("output", bench.Image);
        var time = Produce(output, definition.Decode, bench);
        return (Planes.From(bench.Files.Read(bench.PathOf(output))), time);
    }

    private static string Text(double setting) => Invariant($"{setting:0.##########}");

    private bool UsesPng(Planes image) => definition.Format == "png" || image.HasAlpha;

    private string FileName(string stem, Planes image) => stem + (UsesPng(image) ? ".png" : image.ColorChannels == 1 ? ".pgm" : ".ppm");

    private string InFolder(string word) => word.Replace(Placeholder.Here, folder, StringComparison.Ordinal);

    private string Locate(string program) =>
        Command.Find(InFolder(program), folder)
        ?? throw new CodecException($"{program} is not installed" + (definition.Package is { } package ? $"; it comes in the package {package}." : "."));

    private CommandOutcome Run(string[] words, Workbench bench)
    {
        var arguments = words.Skip(1).Select(word => InFolder(word
            .Replace(Placeholder.Input, FileName("input", bench.Image), StringComparison.Ordinal)
            .Replace(Placeholder.Coded, CodedName, StringComparison.Ordinal)
            .Replace(Placeholder.Output, FileName("output", bench.Image), StringComparison.Ordinal)));
        return Command.Run(Locate(words[0]), arguments, bench.Folder, bench.Cancellation);
    }

    private TimeSpan Produce(string product, string[] words, Workbench bench)
    {
        File.Delete(bench.PathOf(product));
        var outcome = Run(words, bench);
        if (outcome.ExitCode == 0 && new FileInfo(bench.PathOf(product)) is { Exists: true, Length: > 0 })
        {
            return outcome.Time;
        }

        string fault = outcome.ExitCode == 0 ? $"wrote no {product}" : Invariant($"exited with {outcome.ExitCode}");
        throw new CodecException($"{Path.GetFileName(words[0])} {fault}" + (outcome.Complaint is { } said ? $": {said}" : "."));
    }

    /// <summary>The line that names the version: in what a command prints or, for a codec with no such command, in a file that it writes.</summary>
    private string? Version(IImageFiles files, CancellationToken cancellation)
    {
        if (definition is { Version: null, VersionMarker: null })
        {
            return null;
        }

        const int Side = 64;
        using var bench = new Workbench(new(Side, Side, 0, byte.MaxValue, HasAlpha: false, [new ushort[Side * Side]]), files, cancellation);
        string text = definition.Version is { } command
            ? Run(command, bench).Everything
            : File.ReadAllText(Encode(bench, QualityScale?.Usual[0] ?? SettingFor(1, bench.Image)).Path, Encoding.Latin1);
        int start = text.IndexOf(definition.VersionMarker ?? "", StringComparison.Ordinal);
        string line = start < 0 ? "" : string.Concat(text[start..].TrimStart().TakeWhile(letter => letter is >= ' ' and <= '~')).TrimEnd('.', ' ');
        return line.Length > 0 ? line : null;
    }
}
