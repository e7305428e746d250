using System.Globalization;
using System.Text.RegularExpressions;

namespace WaveletCodec.Files.Excerpts;

/// <summary>Corrects or removes what metadata says of the whole image, when only an excerpt is written.</summary>
internal static partial class StaleMetadata
{
    public const string Reason = "it describes the whole";

    private const int OldThumbnailId = 0x0409, ThumbnailId = 0x040C, ResolutionId = 0x03ED;

    private static readonly string[] OfTheWhole =
        ["png:oFFs", "png:sTER", Extras.TiffName(Tag.XPosition), Extras.TiffName(Tag.YPosition), Extras.TiffName(Tag.PhotoshopLayers)];

    public static ImageMetadata Correct(ImageMetadata metadata, Excerpt excerpt, FileWork work)
    {
        metadata = metadata with
        {
            Resolution = metadata.Resolution is var (across, down, unit) ? new(across / excerpt.Scale, down / excerpt.Scale, unit) : null,
            Exif = StaleExif.Correct(metadata.Exif, excerpt),
            Xmp = Encoding.Latin1.GetBytes(CorrectXmp(Encoding.Latin1.GetString(metadata.Xmp.Span), excerpt, work)),
        };
        if (Iptc.Resources(metadata) is { Length: > 0 } resources)
        {
            metadata = Iptc.WithResources(metadata, Iptc.Without(resources, OldThumbnailId, ThumbnailId, excerpt.Scale > 1 ? ResolutionId : ThumbnailId));
        }

        foreach (string kind in (ReadOnlySpan<string>)["png:tEXt", "png:zTXt", "png:iTXt", "jpeg:APP2"])
        {
            metadata = metadata.WithBlocks(kind, metadata.Blocks(kind).Where(block => !IsStale(Encoding.Latin1.GetString(block.Span), work)));
        }

        if (excerpt.Scale > 1 && metadata.Text("png:sCAL") is [var lengthUnit, .. var sizes])
        {
            metadata = metadata.WithText("png:sCAL", lengthUnit + string.Join('\0', sizes.Split('\0').Select(size => Times(size, excerpt.Scale))));
        }

        foreach (string place in OfTheWhole)
        {
            if (metadata.Extras.ContainsKey(place))
            {
                work.LeaveOut(place, Reason);
                metadata = metadata.Without(place);
            }
        }

        metadata = metadata.ArrayShape is { } shape ? metadata.WithArrayShape(Stacks.Resized(shape, excerpt)) : metadata;
        return Stacks.CorrectForExcerpt(Georeference.Correct(metadata, excerpt, work), excerpt, work);
    }

    private static bool IsStale(string block, FileWork work)
    {
        if (HoldsPreview().Match(block) is { Success: true } name)
        {
            work.LeaveOut($"the block '{name}'", Reason);
            return true;
        }

        return StaleKeyword().IsMatch(block);
    }

    // As text, so that the rest of the packet stays byte for byte.
    private static string CorrectXmp(string packet, Excerpt excerpt, FileWork work)
    {
        packet = PartsOfTheWhole().Replace(packet, part =>
        {
            if (!part.Groups["name"].Value.EndsWith("Thumbnails", StringComparison.Ordinal))
            {
                work.LeaveOut($"the XMP property {part.Groups["name"]}", Reason);
            }

            return "";
        });
        return SizeProperty().Replace(packet, size => size.Groups["start"].Value + size.Groups["name"].Value switch
        {
            "exif:PixelXDimension" or "tiff:ImageWidth" => Invariant($"{excerpt.Width}"),
            "exif:PixelYDimension" or "tiff:ImageLength" => Invariant($"{excerpt.Height}"),
            _ when excerpt.Scale == 1 => size.Groups["value"].Value,
            _ => Divided(size.Groups["value"].Value.Split('/'), excerpt.Scale),
        });
    }

    private static string Divided(string[] fraction, int divisor) => $"{fraction[0]}/{Times(fraction.ElementAtOrDefault(1) ?? "1", divisor)}";

    private static string Times(string number, int factor) =>
        double.TryParse(number, CultureInfo.InvariantCulture, out double value) ? Invariant($"{value * factor}") : number;

    [GeneratedRegex("""(?<start>(?<name>exif:Pixel[XY]Dimension|tiff:Image(Width|Length)|tiff:[XY]Resolution)(>|\s*=\s*["']))(?<value>[0-9/]+)""")]
    private static partial Regex SizeProperty();

    // The match is atomic and may end with the text, so that a packet without end tags takes one pass.
    [GeneratedRegex(@"<(?<name>x[ma]p:Thumbnails|mwg-rs:Regions|MP:RegionInfo)\b(?>[^>]*)(?:(?<=/)>|>.*?(?:</\k<name>>|\z)|\z)", RegexOptions.Singleline)]
    private static partial Regex PartsOfTheWhole();

    // FlashPix data, and second copies of EXIF and of Photoshop's resources.
    [GeneratedRegex(@"\A(FPXR|Raw profile type (exif|APP1|8bim))")]
    private static partial Regex HoldsPreview();

    // ImageMagick copies each EXIF tag into a text chunk.
    [GeneratedRegex(@"\A(exif:(thumbnail:|Pixel[XY]Dimension|(Exif)?Image(Width|Length))|Thumb::Image::)")]
    private static partial Regex StaleKeyword();
}
