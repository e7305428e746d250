using System.Text.Json.Serialization;
using WaveletCodec.Lab.Codecs;

namespace WaveletCodec.Lab.Running;

/// <summary>Everything that a sweep, or a shard of one, measured: all that a report needs.</summary>
/// <param name="Corpus">A hash of the names of all the images, those of other shards too.</param>
/// <param name="Rates">The rates asked for, in bits per pixel.</param>
/// <param name="SearchesSettings">Whether codecs that cannot aim for a size were searched for those rates.</param>
/// <param name="CropRate">The rate of the crops.</param>
/// <param name="Codecs">The installed codecs, the anchor first.</param>
/// <param name="Images">The images that could be read.</param>
/// <param name="Problems">What failed or was left out.</param>
internal sealed record Results(
    string Corpus,
    double[] Rates,
    bool SearchesSettings,
    double CropRate,
    CodecIdentity[] Codecs,
    ImageResults[] Images,
    Problem[] Problems)
{
    /// <summary>Whether each curve is one lossless file. The rates then mean nothing.</summary>
    public bool IsLossless { get; init; }

    [JsonIgnore]
    public string Anchor => Codecs[0].Name;

    [JsonIgnore]
    public IEnumerable<string> CodecNames => Codecs.Select(codec => codec.Name);
}

/// <summary>An image, its curve for each codec, and for a few images the same crop from the original and from each codec.</summary>
internal sealed record ImageResults(
    ImageFacts Facts,
    Dictionary<string, Measurement[]> Curves,
    byte[]? OriginalCrop,
    Dictionary<string, Measurement> Crops)
{
    public Measurement[] Curve(string codec) => Curves.GetValueOrDefault(codec, []);
}

/// <summary>What a report says about an image. The index is its place among all the images of all shards.</summary>
internal sealed record ImageFacts(int Index, string Name, string Sha256, int Width, int Height, string Kind, int Bits)
{
    public double BitsPerPixel(long bytes) => 8.0 * bytes / Width / Height;
}

/// <summary>One file, encoded and decoded. The crop, where one was wanted, is a PNG.</summary>
internal sealed record Measurement(double Setting, long Bytes, Quality Quality, double EncodeMs, double DecodeMs, double? Redundancy, byte[]? Crop)
{
    /// <summary>Whether it came from the journal.</summary>
    public bool IsReused { get; init; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Journal.Entry))]
[JsonSerializable(typeof(ShardFiles.Shard))]
internal sealed partial class ResultsJson : JsonSerializerContext;
