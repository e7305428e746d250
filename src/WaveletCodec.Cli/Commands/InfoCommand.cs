using System.CommandLine;
using System.Text.Json;

namespace WaveletCodec.Cli.Commands;

internal sealed class InfoCommand : ToolCommand
{
    private readonly Argument<string> file;
    private readonly Option<int?> page;
    private readonly Option<bool> json;

    public InfoCommand()
        : base("info", "Shows what a .wvl file holds and how it was coded.", "wavelet info photo.wvl", "wavelet info photo.wvl --json")
    {
        file = Declare(new Argument<string>("FILE") { Description = "A .wvl file, or - for standard input." });
        page = Declare(Declarations.Page("The page to describe, counted from 1. The first by default."));
        json = Declare(Declarations.Json());
    }

    public override int Run(Invocation invocation)
    {
        string path = invocation.Get(file);
        using var input = InputFile.Open(path, invocation);

        // Nothing is allocated for pixels, so an image of any size can be described.
        var anySize = Limits.Default with { MaxSide = int.MaxValue, MaxPixels = long.MaxValue };
        var (info, whole) = Failure.About(InputFile.NameOf(path), () => Survey(input, invocation.Get(page) ?? 1, anySize, invocation));
        if (invocation.Get(json))
        {
            invocation.PrintJson(writer => Write(info, whole, writer));
        }
        else
        {
            foreach (var (name, value) in Lines(info, whole))
            {
                invocation.Print($"{name,-12}{Terminal.OneLine(value)}");
            }
        }

        return ExitCode.Done;
    }

    private static (WaveletFileInfo Page, Totals Whole) Survey(Stream input, int number, Limits limits, Invocation invocation)
    {
        WaveletFileInfo? wanted = null;
        var whole = new Totals(0, 0, 0);
        try
        {
            foreach (var info in WaveletPages.Identify(input, limits, invocation.Cancellation))
            {
                whole = new(whole.Pages + 1, whole.Bytes + info.Length, whole.Pixels + ((double)info.Image.Width * info.Image.Height));
                wanted = whole.Pages == number ? info : wanted;
            }
        }
        catch (WaveletException flaw) when (wanted is not null)
        {
            invocation.Terminal.Complain($"warning: Pages after page {whole.Pages} are not counted. {flaw.Message}");
        }

        return (wanted ?? throw new InvalidDataException($"The file has only {whole.Pages} {(whole.Pages == 1 ? "page" : "pages")}."), whole);
    }

    private static IEnumerable<(string Name, string Value)> Lines(WaveletFileInfo info, Totals whole)
    {
        var (width, height, layout) = info.Image;
        var metadata = info.Image.Metadata;
        yield return ("Image", $"{width}x{height}, {layout.Description}{(RangeOf(layout) is var (least, most) ? $", samples from {least} to {most}" : "")}");
        if (layout.NoData is { } noData)
        {
            yield return ("No data", $"{noData}");
        }

        yield return ("File", $"{whole.Bytes:N0} bytes, {whole.BitsPerPixel:0.000} bpp, format {info.FormatVersion}");
        if (whole.Pages > 1)
        {
            yield return ("Pages", $"{whole.Pages}, of which this one has {info.Length:N0} bytes");
        }

        yield return ("Coding", $"{(info.IsLossless ? "lossless" : info.MaxError is { } bound ? $"off by at most {bound}" : "lossy")}, effort {Declarations.Word(info.Effort)}");
        yield return ("Methods", string.Join(", ", Methods(info)));
        yield return ("Transform", $"{Declarations.Word(info.Transform)}{(info.Filter is { } bank ? $" {bank.Name}" : "")}, {info.Levels} levels");
        for (int level = 1; level <= info.BytesPerLevel.Count; level++)
        {
            yield return (level < info.BytesPerLevel.Count ? $"Level {level}" : "Coarsest", $"{info.BytesPerLevel[level - 1]:N0} bytes");
        }

        if (metadata.Resolution is var (across, down, unit))
        {
            yield return ("Resolution", $"{across:G6} x {down:G6}{(unit == ResolutionUnit.None ? "" : $" per {Declarations.Word(unit)}")}");
        }

        if (metadata.Gamma is { } gamma)
        {
            yield return ("Gamma", $"{gamma}");
        }

        foreach (var (name, length) in Blocks(metadata))
        {
            yield return ("Metadata", $"{name}, {length:N0} bytes");
        }
    }

    private static void Write(WaveletFileInfo info, Totals whole, Utf8JsonWriter json)
    {
        var (width, height, layout) = info.Image;
        var metadata = info.Image.Metadata;
        json.WriteStartObject();
        json.WriteNumber("width", width);
        json.WriteNumber("height", height);
        json.WriteNumber("channels", layout.Channels);
        json.WriteBoolean("hasAlpha", layout.HasAlpha);
        json.WriteString("sampleType", Declarations.Word(layout.SampleType));
        WriteNumberOrNull("minValue", RangeOf(layout)?.Least);
        WriteNumberOrNull("maxValue", RangeOf(layout)?.Most);
        WriteNumberOrNull("noData", layout.NoData);
        json.WriteNumber("formatVersion", info.FormatVersion);
        json.WriteNumber("pages", whole.Pages);
        json.WriteNumber("bytes", whole.Bytes);
        json.WriteNumber("bpp", whole.BitsPerPixel);
        json.WriteBoolean("lossless", info.IsLossless);
        WriteNumberOrNull("maxError", info.MaxError);
        json.WriteStartArray("methods");
        Array.ForEach(Methods(info), json.WriteStringValue);
        json.WriteEndArray();
        json.WriteString("effort", Declarations.Word(info.Effort));
        json.WriteString("transform", Declarations.Word(info.Transform));
        json.WriteString("filter", info.Filter?.Name);
        json.WriteNumber("levels", info.Levels);
        json.WriteStartArray("bytesPerLevel");
        foreach (long bytes in info.BytesPerLevel)
        {
            json.WriteNumberValue(bytes);
        }

        json.WriteEndArray();
        if (metadata.Resolution is var (across, down, unit))
        {
            json.WriteStartObject("resolution");
            json.WriteNumber("horizontal", across);
            json.WriteNumber("vertical", down);
            json.WriteString("unit", Declarations.Word(unit));
            json.WriteEndObject();
        }

        if (metadata.Gamma is { } gamma)
        {
            json.WriteNumber("gamma", gamma);
        }

        json.WriteStartObject("metadataBytes");
        foreach (var (name, length) in Blocks(metadata))
        {
            json.WriteNumber(name, length);
        }

        json.WriteEndObject();
        json.WriteEndObject();

        void WriteNumberOrNull(string name, double? value)
        {
            json.WritePropertyName(name);
            json.WriteRawValue(value is { } number ? FormattableString.Invariant($"{number}") : "null");
        }
    }

    private static (long Least, long Most)? RangeOf(PixelLayout layout) => layout.SampleType switch
    {
        SampleType.Float16 or SampleType.Float32 => null,
        SampleType.Unsigned32 => (0, uint.MaxValue),
        _ => (layout.MinValue, layout.MaxValue),
    };

    private static string[] Methods(WaveletFileInfo info) =>
    [
        .. Enum.GetValues<CodingMethods>()
            .Where(method => method != CodingMethods.None && info.Methods.HasFlag(method))
            .Select(method => method == CodingMethods.PredictedPixels ? "predicted pixels" : Declarations.Word(method)),
    ];

    private static IEnumerable<(string Name, int Length)> Blocks(ImageMetadata metadata)
    {
        (string Name, int Length)[] usual = [("icc", metadata.IccProfile.Length), ("exif", metadata.Exif.Length), ("xmp", metadata.Xmp.Length)];
        var extras = metadata.Extras.OrderBy(extra => extra.Key, StringComparer.Ordinal).Select(extra => (extra.Key, extra.Value.Length));
        return usual.Where(block => block.Length > 0).Concat(extras);
    }

    private sealed record Totals(int Pages, long Bytes, double Pixels)
    {
        public double BitsPerPixel => 8 * Bytes / Pixels;
    }
}
