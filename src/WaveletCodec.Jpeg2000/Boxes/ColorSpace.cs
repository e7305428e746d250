namespace WaveletCodec.Jpeg2000.Boxes;

/// <summary>What the colour channels stand for. The numbers are those of the colour specification box (T.800 table I.10, T.801 table M.25).</summary>
internal enum ColorSpace
{
    Unknown = -1,
    Cmyk = 12,
    Rgb = 16,
    Gray = 17,
    Ycc = 18,
}

internal static class ColorSpaces
{
    public static ColorSpace Numbered(long number) => (ColorSpace)Math.Min(number, ushort.MaxValue);

    public static ColorSpace OfProfile(ReadOnlySpan<byte> profile) =>
        profile.Length < 20 ? ColorSpace.Unknown
        : profile[16..].StartsWith("GRAY"u8) ? ColorSpace.Gray
        : profile[16..].StartsWith("RGB "u8) ? ColorSpace.Rgb
        : profile[16..].StartsWith("CMYK"u8) ? ColorSpace.Cmyk
        : ColorSpace.Unknown;

    /// <summary>The number of colour channels, or 0 if that is not known.</summary>
    public static int Colors(this ColorSpace space) => space switch
    {
        ColorSpace.Gray => 1,
        ColorSpace.Rgb or ColorSpace.Ycc => 3,
        ColorSpace.Cmyk => 4,
        _ => 0,
    };

    /// <summary>The name of a Part 2 space whose samples would show wrong colours as grey or RGB.</summary>
    public static string? ForeignName(this ColorSpace space) => (int)space switch
    {
        1 or 3 or 4 or 22 or 23 => "video YCbCr",
        9 => "PhotoYCC",
        11 => "CMY",
        13 => "YCCK",
        14 => "CIELab",
        19 => "CIEJab",
        20 => "e-sRGB",
        21 => "ROMM-RGB",
        24 => "e-sYCC",
        _ => null,
    };
}
