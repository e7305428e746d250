using WaveletCodec.Cli.Files.Formats;

namespace WaveletCodec.Cli.Files;

/// <summary>What must change for an image to go into a format. Each change has its warning; what cannot be done is refused.</summary>
internal sealed class Fit
{
    private readonly OutputFormat format;
    private readonly List<string> warnings = [];

    public Fit(ImageInfo image, OutputFormat format, bool strips)
    {
        this.format = format;
        CheckPossible(image);
        Layout = FitLayout(image.Layout);
        DropsAlpha = image.Layout.HasAlpha && !format.HoldsAlpha;
        if (DropsAlpha)
        {
            warnings.Add($"{format.Name} has no alpha; {(format.IsNetpbm ? "it is left out" : "the picture is laid over white")}.");
        }

        Metadata = strips ? ImageMetadata.None : FitMetadata(image);
        Turns = Metadata.Exif.IsEmpty && Exif.Orientation(image.Metadata) != Exif.Upright;
        if (Turns && !strips)
        {
            warnings.Add("The pixels are turned as their EXIF orientation says.");
        }
    }

    /// <summary>The layout to decode into. It still has any alpha.</summary>
    public PixelLayout Layout { get; }

    public bool DropsAlpha { get; }

    /// <summary>What the format holds of the metadata.</summary>
    public ImageMetadata Metadata { get; }

    /// <summary>Whether the pixels must be turned upright, because the tag that would turn them is lost.</summary>
    public bool Turns { get; }

    /// <summary>Whether these are the 1, 2 or 4 bits of grey that PNG stores as they are.</summary>
    public bool Packs { get; private set; }

    public IReadOnlyList<string> Warnings => warnings;

    private void CheckPossible(ImageInfo image)
    {
        var layout = image.Layout;
        string? advice =
            layout.ColorCount is not (1 or 3) && !format.HoldsAnyChannels ? ".pam"
            : format == OutputFormat.Pgm && layout.ColorCount == 3 ? ".ppm"
            : format == OutputFormat.Pbm && (layout.ColorCount == 3 || layout.MaxValue != 1 || layout.MinValue != 0) ? ".pnm"
            : null;
        if (advice is not null)
        {
            throw new NotSupportedException($"It is {layout.Description}, which {format.Name} cannot hold. Decode it to {advice}.");
        }

        if (Math.Max(image.Width, image.Height) > format.LongestSide)
        {
            throw new NotSupportedException(
                $"It is {image.Width}x{image.Height}, and {format.Name} allows {format.LongestSide} pixels a side. Decode it to .png, or use --reduce.");
        }
    }

    private PixelLayout FitLayout(PixelLayout layout)
    {
        if (layout.MinValue < 0 && format == OutputFormat.Tiff)
        {
            return layout;
        }

        int range = layout.MaxValue - layout.MinValue;
        int most = format.IsNetpbm ? range : range > byte.MaxValue && format.MostBits == 16 ? ushort.MaxValue : byte.MaxValue;
        Packs = format == OutputFormat.Png && layout is { Channels: 1, MinValue: 0, MaxValue: 1 or 3 or 15 };
        if (most < range)
        {
            warnings.Add($"{format.Name} holds 8 bits a sample, so {layout.Bits} are rounded to 8.");
        }
        else if ((most != range || layout.MinValue != 0) && !Packs)
        {
            string keeper = layout.MinValue == 0 ? "Netpbm" : "TIFF";
            warnings.Add($"Samples from {layout.MinValue} to {layout.MaxValue} are written as 0 to {most}. {keeper} keeps their values.");
        }

        // Where grey has no form of its own, it is repeated into RGB.
        bool needsColor = format == OutputFormat.Ppm || format == OutputFormat.Webp || (format == OutputFormat.Bmp && layout.HasAlpha);
        int channels = needsColor ? 3 + (layout.HasAlpha ? 1 : 0) : layout.Channels;
        return new(channels, most > byte.MaxValue ? SampleType.Unsigned16 : SampleType.Unsigned8) { MaxValue = most, HasAlpha = layout.HasAlpha };
    }

    private ImageMetadata FitMetadata(ImageInfo image)
    {
        var given = image.Metadata;
        var lost = new List<string>();
        bool Keeps(string what, bool isPresent, bool fits)
        {
            if (isPresent && !fits)
            {
                lost.Add(what);
            }

            return fits;
        }

        // A grey profile is not valid on RGB.
        bool fitsProfile = given.IccProfile.Length <= format.MostProfileBytes && Layout.ColorCount == image.Layout.ColorCount;
        bool fitsExif = given.Exif.Length <= format.MostBlockBytes && new TiffDirectory(given.Exif.Span).IsValid;
        var kept = new ImageMetadata
        {
            IccProfile = Keeps("ICC profile", !given.IccProfile.IsEmpty, fitsProfile) ? given.IccProfile : default,
            Exif = Keeps("EXIF", !given.Exif.IsEmpty, fitsExif) ? given.Exif : default,
            Xmp = Keeps("XMP", !given.Xmp.IsEmpty, given.Xmp.Length <= format.MostBlockBytes) ? given.Xmp : default,
            Gamma = Keeps("gamma", given.Gamma is not null, format.HoldsGamma) ? given.Gamma : null,
            Resolution = Keeps("resolution", given.Resolution is not null, format.HoldsResolution) ? given.Resolution : null,
            Extras = given.Extras,
        };
        lost.AddRange(given.Extras.Keys
            .Where(name => format.ExtrasPrefix is null || !name.StartsWith(format.ExtrasPrefix, StringComparison.Ordinal))
            .Select(name => string.Join(':', name.Split(':').Take(2)))
            .Distinct()
            .Order(StringComparer.Ordinal));
        if (lost.Count > 0)
        {
            warnings.Add($"Left out, because {format.Name} cannot hold it: {string.Join(", ", lost)}.");
        }

        return kept;
    }
}
