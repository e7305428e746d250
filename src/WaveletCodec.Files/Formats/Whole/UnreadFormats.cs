namespace WaveletCodec.Files.Formats.Whole;

/// <summary>Knows well-known formats that cannot be read, so that a refusal can name them.</summary>
internal static class UnreadFormats
{
    public static string? NameOf(ReadOnlySpan<byte> start) => Encoding.Latin1.GetString(start) switch
    {
        ['\xFF', '\n', ..] or [_, _, _, _, 'J', 'X', 'L', ' ', ..] => "JPEG XL",
        ['I', 'I', '\xBC', ..] => "JPEG XR",
        ['v', '/', '1', '\x01', ..] => "OpenEXR",
        ['8', 'B', 'P', 'S', ..] => "PSD",
        [_, _, _, _, 'f', 't', 'y', 'p', .. var brands] =>
            HasAny(brands, "avif", "avis") ? "AVIF" : HasAny(brands, "heic", "heix", "hevc", "mif1", "msf1") ? "HEIF" : null,
        _ => null,
    };

    private static bool HasAny(string brands, params string[] wanted) => Array.Exists(wanted, brand => brands.Contains(brand, StringComparison.Ordinal));
}
