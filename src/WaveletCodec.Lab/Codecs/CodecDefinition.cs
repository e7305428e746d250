using System.Globalization;

namespace WaveletCodec.Lab.Codecs;

/// <summary>Another codec as JSON describes it. <c>docs/lab.md</c> explains each field.</summary>
internal sealed record CodecDefinition(
    string Name,
    string Extension,
    string[] Encode,
    string[] Decode,
    string Control = "quality",
    double[]? Settings = null,
    SearchRange? Search = null,
    string Format = "pnm",
    int[]? Bits = null,
    bool Alpha = false,
    string[]? Version = null,
    string? VersionMarker = null,
    string? Package = null,
    string[]? Lossless = null);

/// <summary>The settings among which to look for a size: whole numbers, or evenly spaced in their logarithm.</summary>
internal sealed record SearchRange(double From, double To, bool Logarithmic = false)
{
    private const int MostSteps = 512;

    public double[] Steps()
    {
        int steps = Logarithmic ? MostSteps : (int)Math.Clamp(To - From, 1, MostSteps);
        return [.. Enumerable.Range(0, steps + 1).Select(step => At((double)step / steps)).Distinct()];
    }

    private double At(double share) => Logarithmic
        ? double.Parse(Invariant($"{From * Math.Pow(To / From, share):G3}"), CultureInfo.InvariantCulture)
        : Math.Round(From + ((To - From) * share));
}
