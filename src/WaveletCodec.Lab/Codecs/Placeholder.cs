namespace WaveletCodec.Lab.Codecs;

/// <summary>The words that are replaced in a codec's arguments.</summary>
internal static class Placeholder
{
    public const string Input = "{input}";
    public const string Coded = "{coded}";
    public const string Output = "{output}";
    public const string Setting = "{setting}";
    public const string Here = "{here}";
}
