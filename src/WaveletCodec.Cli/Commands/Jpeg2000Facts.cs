using System.Text.Json;

namespace WaveletCodec.Cli.Commands;

/// <summary>What <c>info</c> says of a JPEG 2000 file, as lines and as JSON.</summary>
internal static class Jpeg2000Facts
{
    public static IEnumerable<(string Name, string Value)> Lines(Jpeg2000FileInfo file) =>
    [
        .. file.Layout is { } layout ? ImageFacts.Lines(new ImageInfo(file.Width, file.Height, layout)) : [("Image", $"{file.Width}x{file.Height}, which decodes only to PGX")],
        ("File", $"{file.Length:N0} bytes, {BitsPerPixel(file):0.000} bpp, {Declarations.Word(file.Format)}"),
        ("Coding", $"JPEG 2000 {(file.Format is Jpeg2000Format.Jph or Jpeg2000Format.Jhc ? "Part 15 (high-throughput)" : "Part 1")}, {Count(file.Tiles, "tile")}, {Count(file.Layers, "layer")}"),
        ("Transform", $"{(file.IsReversible ? "reversible" : "irreversible")} {Filter(file)}, {Count(file.Levels, "level")}"),
        .. file.Components.CountBy(component => component).Select(group => ("Components", $"{group.Value} of {Describe(group.Key)}")),
        .. ImageFacts.Lines(file.Metadata),
    ];

    public static void Write(Jpeg2000FileInfo file, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("format", Declarations.Word(file.Format));
        if (file.Layout is { } layout)
        {
            ImageFacts.Write(new ImageInfo(file.Width, file.Height, layout), json);
        }
        else
        {
            json.WriteNumber("width", file.Width);
            json.WriteNumber("height", file.Height);
        }

        json.WriteNumber("pages", 1);
        json.WriteNumber("bytes", file.Length);
        json.WriteNumber("bpp", BitsPerPixel(file));
        json.WriteBoolean("reversible", file.IsReversible);
        json.WriteString("filter", Filter(file));
        json.WriteNumber("levels", file.Levels);
        json.WriteNumber("layers", file.Layers);
        json.WriteNumber("tiles", file.Tiles);
        json.WriteStartArray("components");
        foreach (var component in file.Components)
        {
            json.WriteStartObject();
            json.WriteNumber("width", component.Width);
            json.WriteNumber("height", component.Height);
            json.WriteNumber("depth", component.Depth);
            json.WriteBoolean("signed", component.IsSigned);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        ImageFacts.Write(file.Metadata, json);
        json.WriteEndObject();
    }

    private static double BitsPerPixel(Jpeg2000FileInfo file) => 8.0 * file.Length / Math.Max(1, (long)file.Width * file.Height);

    private static string Filter(Jpeg2000FileInfo file) => file.IsReversible ? "5/3" : "9/7";

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string Describe(Jpeg2000Component component) => $"{component.Width}x{component.Height}, {component.Depth}-bit{(component.IsSigned ? " signed" : "")}";
}
