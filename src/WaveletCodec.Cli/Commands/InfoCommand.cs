using System.CommandLine;
using System.Text.Json;
using WaveletCodec.Files.Formats.Jpeg2000;
using WaveletCodec.Files.Support;

namespace WaveletCodec.Cli.Commands;

internal sealed class InfoCommand : ToolCommand
{
    private readonly Argument<string> file;
    private readonly Option<int?> page;
    private readonly Option<bool> json;

    public InfoCommand()
        : base("info", "Shows what a .wvl or JPEG 2000 file holds and how it was coded.", "wavelet info photo.wvl", "wavelet info photo.wvl --json")
    {
        file = Declare(new Argument<string>("FILE") { Description = "A .wvl or JPEG 2000 file, or - for standard input." });
        page = Declare(Declarations.Page("The page to describe, counted from 1. The first by default."));
        json = Declare(Declarations.Json());
    }

    public override int Run(Invocation invocation)
    {
        string path = invocation.Get(file);
        using var input = InputFile.Open(path, invocation);

        // Nothing is allocated for pixels, so an image of any size can be described.
        var anySize = Limits.Default with { MaxSide = int.MaxValue, MaxPixels = long.MaxValue };
        var (lines, write) = Failure.About(InputFile.NameOf(path), () => Describe(input, invocation.Get(page) ?? 1, anySize, invocation));
        if (invocation.Get(json))
        {
            invocation.PrintJson(write);
        }
        else
        {
            foreach (var (name, value) in lines)
            {
                invocation.Print($"{name,-12}{Terminal.OneLine(value)}");
            }
        }

        return ExitCode.Done;
    }

    private static (IEnumerable<(string Name, string Value)> Lines, Action<Utf8JsonWriter> Write) Describe(Stream input, int number, Limits limits, Invocation invocation)
    {
        (byte[] start, input) = PeekedStream.Of(input, Jpeg2000File.SignatureLength);
        if (Jpeg2000Codec.HasSignature(start))
        {
            var standard = number == 1
                ? Jpeg2000Codec.Identify(input, limits with { MaxChannels = int.MaxValue, MaxLevels = int.MaxValue })
                : throw new InvalidDataException("The file has only 1 page.");
            return (Jpeg2000Facts.Lines(standard), json => Jpeg2000Facts.Write(standard, json));
        }

        var (info, whole) = Survey(input, number, limits, invocation);
        return (Lines(info, whole), json => Write(info, whole, json));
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
        foreach (var line in ImageFacts.Lines(info.Image))
        {
            yield return line;
        }

        yield return ("File", $"{whole.Bytes:N0} bytes, {whole.BitsPerPixel:0.000} bpp, format {info.FormatVersion}");
        if (whole.Pages > 1)
        {
            yield return ("Pages", $"{whole.Pages}, of which this one has {info.Length:N0} bytes");
        }

        yield return ("Coding", $"{(info.IsLossless ? "lossless" : info.MaxError is { } bound ? $"off by at most {bound}" : "lossy")}, effort {Declarations.Word(info.Effort)}");
        yield return ("Methods", string.Join(", ", Methods(info)));
        if (info.Methods.HasFlag(CodingMethods.Wavelet))
        {
            yield return ("Transform", $"{Declarations.Word(info.Transform)}{(info.Filter is { } bank ? $" {bank.Name}" : "")}, {info.Levels} levels");
            for (int level = 1; level <= info.BytesPerLevel.Count; level++)
            {
                yield return (level < info.BytesPerLevel.Count ? $"Level {level}" : "Coarsest", $"{info.BytesPerLevel[level - 1]:N0} bytes");
            }
        }

        foreach (var line in ImageFacts.Lines(info.Image.Metadata))
        {
            yield return line;
        }
    }

    private static void Write(WaveletFileInfo info, Totals whole, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("format", CodedFormat.Wvl.Name);
        ImageFacts.Write(info.Image, json);
        json.WriteNumber("formatVersion", info.FormatVersion);
        json.WriteNumber("pages", whole.Pages);
        json.WriteNumber("bytes", whole.Bytes);
        json.WriteNumber("bpp", whole.BitsPerPixel);
        json.WriteBoolean("lossless", info.IsLossless);
        ImageFacts.WriteNumberOrNull("maxError", info.MaxError, json);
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
        ImageFacts.Write(info.Image.Metadata, json);
        json.WriteEndObject();
    }

    private static string[] Methods(WaveletFileInfo info) =>
    [
        .. Enum.GetValues<CodingMethods>()
            .Where(method => method != CodingMethods.None && info.Methods.HasFlag(method))
            .Select(method => method == CodingMethods.PredictedPixels ? "predicted pixels" : Declarations.Word(method)),
    ];

    private sealed record Totals(int Pages, long Bytes, double Pixels)
    {
        public double BitsPerPixel => 8 * Bytes / Pixels;
    }
}
