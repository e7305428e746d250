using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace WaveletCodec.Lab.Codecs;

/// <summary>Reads and checks the JSON that describes other codecs.</summary>
internal static partial class CodecFile
{
    public static IReadOnlyList<Codec> Load(string path)
    {
        try
        {
            // A guess at a code page could name another program than the user meant.
            string json = File.ReadAllText(path, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true));
            return Parse(json, Path.GetDirectoryName(Path.GetFullPath(path))!);
        }
        catch (DecoderFallbackException error)
        {
            throw new InvalidDataException("It is not UTF-8 text. Save it as UTF-8.", error);
        }
    }

    /// <param name="json">One definition, or a list of them.</param>
    /// <param name="folder">What <see cref="Placeholder.Here"/> stands for.</param>
    public static IReadOnlyList<Codec> Parse(string json, string folder)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            JsonElement[] entries = document.RootElement.ValueKind == JsonValueKind.Array ? [.. document.RootElement.EnumerateArray()] : [document.RootElement];
            Require(entries.Length > 0, "The list of codecs is empty.");
            Codec[] codecs = [.. entries.Select(entry => new CommandCodec(Check(Read(entry)), folder))];
            Require(codecs.DistinctBy(codec => codec.Name, StringComparer.OrdinalIgnoreCase).Count() == codecs.Length, "Two codecs have the same name.");
            return codecs.AsReadOnly();
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"It is not valid JSON, at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}.", error);
        }
    }

    private static CodecDefinition Read(JsonElement entry)
    {
        Require(entry.ValueKind == JsonValueKind.Object, "A codec must be a JSON object.");
        string[] fields = [.. Json.Default.CodecDefinition.Properties.Select(property => property.Name)];
        foreach (var property in entry.EnumerateObject())
        {
            Require(fields.Contains(property.Name), $"\"{property.Name}\" is not a field of a codec. The fields are {string.Join(", ", fields)}.");
        }

        foreach (string field in (string[])["name", "extension", "encode", "decode"])
        {
            Require(entry.TryGetProperty(field, out _), $"A codec lacks \"{field}\".");
        }

        try
        {
            return entry.Deserialize(Json.Default.CodecDefinition)!;
        }
        catch (JsonException error)
        {
            string field = error.Path?.TrimStart('$', '.') ?? "";
            string hint = field is "encode" or "decode" or "version" or "lossless" ? " It must be a list of arguments, since no shell is used." : "";
            throw new InvalidDataException($"\"{field}\" has the wrong form.{hint}", error);
        }
    }

    private static CodecDefinition Check(CodecDefinition codec)
    {
        Require(
            codec.Name.Length > 0 && !codec.Name.Any(letter => letter == ',' || char.IsControl(letter)),
            "A codec needs a name, without commas or control characters.");
        codec = codec with { Extension = codec.Extension.TrimStart('.') };
        Holds(codec.Extension.Length > 0 && codec.Extension.All(char.IsAsciiLetterOrDigit), "\"extension\" must be letters and digits");
        Holds(
            IsCommand(codec.Encode, Placeholder.Input, Placeholder.Coded, Placeholder.Setting),
            "\"encode\" must list a program and its arguments, with {input}, {coded} and {setting}");
        Holds(
            IsCommand(codec.Decode, Placeholder.Coded, Placeholder.Output),
            "\"decode\" must list a program and its arguments, with {coded} and {output}");
        Holds(
            codec.Lossless is null || IsCommand(codec.Lossless, Placeholder.Input, Placeholder.Coded),
            "\"lossless\" must list a program and its arguments, with {input} and {coded}");
        Holds(codec.Version is null || IsCommand(codec.Version), "\"version\" must list a program and its arguments");
        Holds(codec.Control is "quality" or "bpp" or "bytes" or "ratio", "\"control\" must be quality, bpp, bytes or ratio");
        Holds(codec.Control != "quality" || codec.Settings?.Distinct().Count() > 1, "\"settings\" must list at least two numbers");
        Holds(codec.Settings?.All(double.IsFinite) != false, "\"settings\" must be finite");
        Holds(
            codec.Control == "quality" || (codec.Settings is null && codec.Search is null),
            $"\"settings\" and \"search\" have no use with the control {codec.Control}");
        Holds(
            codec.Search is null || codec.Search.To - codec.Search.From is > 0 and < double.PositiveInfinity,
            "\"search\" must go from a smaller to a larger number");
        Holds(codec.Search is not { Logarithmic: true, From: <= 0 }, "a logarithmic \"search\" must start above 0");
        Holds(codec.Format is "pnm" or "png", "\"format\" must be pnm or png");
        Holds(codec.Bits is null || (codec.Bits.Length > 0 && codec.Bits.All(bits => bits is >= 1 and <= 16)), "\"bits\" must list depths from 1 to 16");
        return codec;

        void Holds(bool condition, string rule) => Require(condition, $"For {codec.Name}, {rule}.");
    }

    private static bool IsCommand(string?[] words, params string[] placeholders) =>
        words is [{ Length: > 0 }, ..]
        && words.All(word => word is not null)
        && placeholders.All(placeholder => words.Skip(1).Any(word => word!.Contains(placeholder, StringComparison.Ordinal)));

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip)]
    [JsonSerializable(typeof(CodecDefinition))]
    private sealed partial class Json : JsonSerializerContext;
}
