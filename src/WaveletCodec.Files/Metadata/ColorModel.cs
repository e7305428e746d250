namespace WaveletCodec.Files.Metadata;

/// <summary>What the first channels of an image stand for.</summary>
internal enum ColorModel
{
    Grey,
    Rgb,
    Cmyk,

    /// <summary>Spectral bands, inks, or whatever else a file names.</summary>
    Other,
}

/// <summary>The layout implies a model. Where a TIFF or PAM file states another, its statement travels in the metadata.</summary>
internal static class ColorModels
{
    public const int WhiteIsZero = 0, BlackIsZero = 1, Rgb = 2, Palette = 3, Mask = 4, Inks = 5, YCbCr = 6;
    public const int Unspecified = 0, Premultiplied = 1, PlainAlpha = 2;

    /// <summary>The tuple type of channels that have no known meaning.</summary>
    public const string ManyChannels = "MULTICHANNEL";

    public static ColorModel ImpliedBy(PixelLayout layout) => layout.ColorCount switch { 1 => ColorModel.Grey, 3 => ColorModel.Rgb, _ => ColorModel.Other };

    public static ColorModel Of(PixelLayout layout, ImageMetadata metadata) =>
        (metadata.TiffNumber(Tag.Photometric), metadata.Text(Extras.TupleType)?.Replace("_ALPHA", "", StringComparison.Ordinal), layout.ColorCount) switch
        {
            (null, null, _) => ImpliedBy(layout),
            (BlackIsZero, _, 1) or (null, "GRAYSCALE" or "BLACKANDWHITE", 1) => ColorModel.Grey,
            (WhiteIsZero, _, 1) when IsInverted(layout, metadata) => ColorModel.Grey,
            (Rgb, _, >= 3) or (null, "RGB", >= 3) => ColorModel.Rgb,
            (null, "CMYK", >= 4) => ColorModel.Cmyk,
            _ => ColorModel.Other,
        };

    /// <summary>Whether a TIFF page in which zero is white is held the usual way round. Measurements keep their values instead.</summary>
    public static bool IsInverted(PixelLayout layout, ImageMetadata metadata) =>
        metadata.TiffNumber(Tag.Photometric) == WhiteIsZero && IsPicture(layout, metadata) && layout.ColorCount == 1;

    /// <summary>Whether a TIFF page's premultiplied colours are held as plain ones.</summary>
    public static bool IsDividedByAlpha(PixelLayout layout, ImageMetadata metadata) =>
        layout.HasAlpha && metadata.TiffField(Tag.ExtraSamples)?.Integers is [.., Premultiplied] && IsPicture(layout, metadata);

    /// <summary>Whether a profile's colour space can describe such pixels. One that names no known space gets the benefit of the doubt.</summary>
    public static bool Fits(string profileSpace, ColorModel model, int colors) => profileSpace switch
    {
        "GRAY" => model == ColorModel.Grey || (model == ColorModel.Other && colors is not 3),
        "RGB" => model == ColorModel.Rgb,
        "CMYK" => model == ColorModel.Cmyk,
        "XYZ" or "Lab" or "Luv" or "YCbr" or "Yxy" or "HSV" or "HLS" or "CMY" or [_, 'C', 'L', 'R'] => model == ColorModel.Other,
        _ => true,
    };

    private static bool IsPicture(PixelLayout layout, ImageMetadata metadata) =>
        layout is { Kind: NumberKind.Unsigned, BytesPerSample: <= 2 } && metadata.TiffField(Tag.NoData) is null;
}
