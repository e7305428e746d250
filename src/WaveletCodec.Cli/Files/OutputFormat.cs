using WaveletCodec.Cli.Files.Formats;

namespace WaveletCodec.Cli.Files;

/// <summary>A format that can be written, and what it can hold.</summary>
internal sealed class OutputFormat(string name, params string[] extensions)
{
    public static OutputFormat Png { get; } = new("PNG", ".png") { MostBits = 16, HoldsGamma = true, ExtrasPrefix = "png:" };

    public static OutputFormat Tiff { get; } = new("TIFF", ".tif", ".tiff") { MostBits = 16, HoldsAnyChannels = true };

    public static OutputFormat Jpeg { get; } = new("JPEG", ".jpg", ".jpeg")
    {
        HoldsAlpha = false,
        LongestSide = 65500,
        MostProfileBytes = JpegFile.MostProfileBytes,
        MostBlockBytes = JpegFile.MostBlockBytes,
        ExtrasPrefix = "jpeg:",
    };

    public static OutputFormat Webp { get; } = new("WebP", ".webp") { LongestSide = 16383, HoldsResolution = false };

    public static OutputFormat Bmp { get; } = new("BMP", ".bmp") { MostBlockBytes = 0 };

    public static OutputFormat Pbm { get; } = Netpbm("PBM", holdsAlpha: false);

    public static OutputFormat Pgm { get; } = Netpbm("PGM", holdsAlpha: false);

    public static OutputFormat Ppm { get; } = Netpbm("PPM", holdsAlpha: false);

    /// <summary>Whichever of PGM, PPM and PAM fits the image.</summary>
    public static OutputFormat Pnm { get; } = Netpbm("PNM", holdsAlpha: true);

    public static OutputFormat Pam { get; } = Netpbm("PAM", holdsAlpha: true);

    public static string Names => string.Join(", ", All.Select(format => format.Name.ToLowerInvariant()));

    public string Name => name;

    public string Extension => extensions[0];

    /// <summary>Netpbm keeps any range of samples as it is, and is written row by row.</summary>
    public bool IsNetpbm { get; private init; }

    public int MostBits { get; private init; } = 8;

    public int LongestSide { get; private init; } = int.MaxValue;

    public bool HoldsAlpha { get; private init; } = true;

    /// <summary>Whether there may be channels that are not grey, RGB or alpha.</summary>
    public bool HoldsAnyChannels { get; private init; }

    public bool HoldsResolution { get; private init; } = true;

    public bool HoldsGamma { get; private init; }

    public int MostProfileBytes { get; private init; } = int.MaxValue;

    /// <summary>The most bytes of EXIF, and of XMP.</summary>
    public int MostBlockBytes { get; private init; } = int.MaxValue;

    /// <summary>How the names of this format's own <see cref="ImageMetadata.Extras"/> begin.</summary>
    public string? ExtrasPrefix { get; private init; }

    private static OutputFormat[] All => [Png, Tiff, Jpeg, Webp, Bmp, Pbm, Pgm, Ppm, Pnm, Pam];

    /// <summary>The format of a name or an extension, or null.</summary>
    public static OutputFormat? Named(string text) => Array.Find(All, format => format.Has($".{text.TrimStart('.')}"));

    private static OutputFormat Netpbm(string name, bool holdsAlpha) => new(name, $".{name.ToLowerInvariant()}")
    {
        IsNetpbm = true,
        HoldsAlpha = holdsAlpha,
        HoldsAnyChannels = holdsAlpha,
        HoldsResolution = false,
        MostProfileBytes = 0,
        MostBlockBytes = 0,
        ExtrasPrefix = holdsAlpha ? "pam:" : null,
    };

    private bool Has(string extension) => extensions.Contains(extension, StringComparer.OrdinalIgnoreCase);
}
