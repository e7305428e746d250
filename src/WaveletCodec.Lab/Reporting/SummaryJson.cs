using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using WaveletCodec.Lab.Analysis;
using WaveletCodec.Lab.Codecs;
using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Reporting;

/// <summary><c>summary.json</c>: the report's figures, for programs. A figure that does not exist is null.</summary>
internal static class SummaryJson
{
    public static string Text(Results results, Summary summary)
    {
        var json = new JsonObject
        {
            ["anchor"] = results.Anchor,
            ["bdRate"] = ByCodec(codec => codec.BdRate),
            ["bdPsnr"] = ByCodec(codec => codec.BdPsnr),
            ["bdRateSsim"] = ByCodec(codec => codec.BdRateSsim),
            ["bdRateMsSsim"] = ByCodec(codec => codec.BdRateMsSsim),
            ["bdRateSsimulacra2"] = ByCodec(codec => codec.BdRateSsimulacra2),
            ["losslessRatio"] = ByCodec(codec => codec.LosslessRatio),
            ["rates"] = List(results.IsLossless ? [] : results.Rates, rate => rate),
            ["points"] = summary.Points,
            ["reusedPoints"] = summary.ReusedPoints,
            ["method"] = Map(Method.Of(results, summary).Select(note => (note.Topic.ToLowerInvariant(), (JsonNode?)note.Text))),
            ["codecs"] = List(results.Codecs.Zip(summary.Codecs), codec => Describe(codec.First, codec.Second)),
            ["images"] = List(results.Images, image => Describe(results, image)),
            ["problems"] = List(summary.Problems, Describe),
        };
        return json.ToJsonString(new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }) + "\n";

        JsonObject ByCodec(Func<CodecSummary, JsonNode?> figure) => Map(summary.Codecs.Select(codec => (codec.Name, figure(codec))));
    }

    private static JsonObject Describe(CodecIdentity codec, CodecSummary figures) => new()
    {
        ["name"] = codec.Name,
        ["version"] = codec.Version,
        ["encode"] = List(codec.Encode, word => word),
        ["decode"] = List(codec.Decode, word => word),
        ["images"] = figures.Images,
        ["encodeMegapixelsPerSecond"] = figures.EncodeSpeed,
        ["decodeMegapixelsPerSecond"] = figures.DecodeSpeed,
        ["redundancy"] = figures.Redundancy,
    };

    private static JsonObject Describe(Results results, ImageResults image)
    {
        var deltas = results.CodecNames.Select(codec => (Codec: codec, Delta: Comparison.BdRate(results, image, codec, Metric.Psnr))).ToArray();
        return new()
        {
            ["name"] = image.Facts.Name,
            ["sha256"] = image.Facts.Sha256,
            ["width"] = image.Facts.Width,
            ["height"] = image.Facts.Height,
            ["channels"] = image.Facts.Kind,
            ["bits"] = image.Facts.Bits,
            ["bdRate"] = Map(deltas.Select(pair => (pair.Codec, (JsonNode?)pair.Delta?.Value))),
            ["overlap"] = Map(deltas.Select(pair => (pair.Codec, (JsonNode?)pair.Delta?.Overlap))),
            ["bdRateSsimulacra2"] = Map(results.CodecNames.Select(codec => (codec, (JsonNode?)Comparison.BdRate(results, image, codec, Metric.Ssimulacra2)?.Value))),
            ["losslessRatio"] = Map(results.CodecNames.Select(codec => (codec, (JsonNode?)Comparison.LosslessRatio(results, image, codec)))),
        };
    }

    private static JsonObject Describe(Problem problem) => new()
    {
        ["image"] = problem.Image,
        ["codec"] = problem.Codec,
        ["message"] = problem.Message,
        ["isFailure"] = problem.IsFailure,
    };

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => new([.. items.Select(describe)]);

    private static JsonObject Map(IEnumerable<(string Name, JsonNode? Value)> entries) => new(entries.Select(entry => KeyValuePair.Create(entry.Name, entry.Value)));
}
