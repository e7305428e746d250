namespace WaveletCodec.Support;

internal static class Tuning
{
    public static float Get(string name, float fallback) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? float.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : fallback;
}
