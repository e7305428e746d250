namespace WaveletCodec.Files.Support;

internal static class Inflating
{
    /// <summary>Whether a zlib stream failed over its data. One that asks for a preset dictionary raises a type that .NET does not make public.</summary>
    public static bool IsDamage(Exception failure) => failure is InvalidDataException || failure.GetType().Name == "ZLibException";
}
