using System.Text.Json;

namespace WaveletCodec.Cli.Commands;

/// <summary>What <c>info</c> says of any format's pixels and metadata, as lines and as JSON.</summary>
internal static class ImageFacts
{
    public static IEnumerable<(string Name, string Value)> Lines(ImageInfo image)
    {
        var (width, height, layout) = image;
        yield return ("Image", $"{width}x{height}, {layout.Description}{(RangeOf(layout) is var (least, most) ? $", samples from {least} to {most}" : "")}");
        if (layout.NoData is { } noData)
        {
            yield return ("No data", $"{noData}");
        }
    }

    public static IEnumerable<(string Name, string Value)> Lines(ImageMetadata metadata)
    {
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

    public static void Write(ImageInfo image, Utf8JsonWriter json)
    {
        var (width, height, layout) = image;
        json.WriteNumber("width", width);
        json.WriteNumber("height", height);
        json.WriteNumber("channels", layout.Channels);
        json.WriteBoolean("hasAlpha", layout.HasAlpha);
        json.WriteString("sampleType", Declarations.Word(layout.SampleType));
        WriteNumberOrNull("minValue", RangeOf(layout)?.Least, json);
        WriteNumberOrNull("maxValue", RangeOf(layout)?.Most, json);
        WriteNumberOrNull("noData", layout.NoData, json);
    }

    public static void Write(ImageMetadata metadata, Utf8JsonWriter json)
    {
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
    }

    public static void WriteNumberOrNull(string name, double? value, Utf8JsonWriter json)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value is { } number ? FormattableString.Invariant($"{number}") : "null");
    }

    private static (long Least, long Most)? RangeOf(PixelLayout layout) => layout.SampleType switch
    {
        SampleType.Float16 or SampleType.Float32 => null,
        SampleType.Unsigned32 => (0, uint.MaxValue),
        _ => (layout.MinValue, layout.MaxValue),
    };

    private static IEnumerable<(string Name, int Length)> Blocks(ImageMetadata metadata)
    {
        (string Name, int Length)[] usual = [("icc", metadata.IccProfile.Length), ("exif", metadata.Exif.Length), ("xmp", metadata.Xmp.Length)];
        var extras = metadata.Extras.OrderBy(extra => extra.Key, StringComparer.Ordinal).Select(extra => (extra.Key, extra.Value.Length));
        return usual.Where(block => block.Length > 0).Concat(extras);
    }
}
