using System.Globalization;
using System.Text.RegularExpressions;

namespace WaveletCodec.Files.Excerpts;

/// <summary>ImageJ, OME and tifffile describe a whole stack in the description of its first page. A part must not repeat that.</summary>
internal static partial class Stacks
{
    /// <summary>How many pictures of so many samples a description says there are, or null.</summary>
    public static long? CountIn(string description, long samples)
    {
        if (IsImageJ(description))
        {
            return long.TryParse(ImageCount().Match(description).Groups[1].Value, CultureInfo.InvariantCulture, out long images) ? images : null;
        }

        return Shape().Match(description) is { Success: true } shape && Truncated().IsMatch(description)
            ? (long)(shape.Groups["side"].Captures.Aggregate(1.0, (all, side) => all * double.Parse(side.Value, CultureInfo.InvariantCulture)) / samples)
            : null;
    }

    /// <summary>For a stack that stood behind one directory, and now has one for each page.</summary>
    public static ImageMetadata Spread(ImageMetadata metadata) => ChangeDescription(metadata, text => Shape().IsMatch(text) ? Truncated().Replace(text, "") : text);

    /// <summary>What a later slice keeps of the directory that it shared with the first.</summary>
    public static ImageMetadata ForLaterSlice(ImageMetadata metadata) =>
        ChangeDescription(metadata, _ => "").WithTiffField(Tag.ImageJMetadata, null).WithTiffField(Tag.ImageJLengths, null);

    /// <summary>Gives a later page ImageJ's description of the stack, which alone names the unit of its pixels' size.</summary>
    public static ImageMetadata Inherit(ImageMetadata page, ImageMetadata first)
    {
        var tags = page.Exif.IsEmpty ? new() : Exif.Read(page.Exif);
        if (tags is null || tags[Tag.Description] is not null || Exif.Read(first.Exif)?[Tag.Description] is not { } description || !IsImageJ(description.Text))
        {
            return page;
        }

        tags[Tag.Description] = description;
        return page with { Exif = TagWriter.SmallFile(tags) };
    }

    public static ImageMetadata CorrectForOnePage(ImageMetadata metadata, ImageInfo page, FileWork work)
    {
        long[] shape = page.Layout.Channels == 1 ? [page.Height, page.Width] : [page.Height, page.Width, page.Layout.Channels];
        metadata = WithoutImageJBlocks(metadata, work).Without(Extras.ArrayShapeName).WithTiffField(Tag.PageNumber, null);
        return ChangeDescription(metadata, text => IsImageJ(text)
            ? StackLine().Replace(text, "")
            : WithoutOme(Shape().IsMatch(text) ? Axes().Replace(WithShape(text, _ => shape), "") : text, work));
    }

    public static ImageMetadata CorrectForExcerpt(ImageMetadata metadata, Excerpt excerpt, FileWork work) =>
        ChangeDescription(WithoutImageJBlocks(metadata, work), text => IsImageJ(text)
            ? Origin().Replace(text, origin => Moved(origin, excerpt))
            : WithoutOme(WithShape(text, shape => Resized(shape, excerpt)), work));

    /// <summary>An array's shape with the last height and width in it replaced.</summary>
    public static long[] Resized(long[] shape, Excerpt excerpt) =>
        shape.AsSpan().LastIndexOf([excerpt.Whole.Height, excerpt.Whole.Width]) is >= 0 and var at
            ? [.. shape[..at], excerpt.Height, excerpt.Width, .. shape[(at + 2)..]]
            : shape;

    private static bool IsImageJ(string description) => description.StartsWith("ImageJ=", StringComparison.Ordinal);

    private static string WithShape(string text, Func<long[], long[]> change) => Shape().Replace(text, shape =>
        $"{shape.Groups["before"]}\"shape\": [{string.Join(", ", change([.. shape.Groups["side"].Captures.Select(side => long.Parse(side.Value, CultureInfo.InvariantCulture))]))}]");

    private static string Moved(Match origin, Excerpt excerpt)
    {
        int start = origin.Groups["axis"].Value == "x" ? excerpt.Left : excerpt.Top;
        return Invariant($"{origin.Groups["axis"]}origin={(double.Parse(origin.Groups["place"].Value, CultureInfo.InvariantCulture) - start) / excerpt.Scale}");
    }

    private static string WithoutOme(string text, FileWork work)
    {
        if (!text.Contains("<OME", StringComparison.Ordinal) && !text.Contains(":OME", StringComparison.Ordinal))
        {
            return text;
        }

        work.LeaveOut("its OME description", StaleMetadata.Reason);
        return "";
    }

    private static ImageMetadata WithoutImageJBlocks(ImageMetadata metadata, FileWork work)
    {
        if (metadata.TiffField(Tag.ImageJMetadata) is not null)
        {
            work.LeaveOut("ImageJ's labels, colour tables and overlays", StaleMetadata.Reason);
        }

        return metadata.WithTiffField(Tag.ImageJMetadata, null).WithTiffField(Tag.ImageJLengths, null);
    }

    private static ImageMetadata ChangeDescription(ImageMetadata metadata, Func<string, string> change)
    {
        if (Exif.Read(metadata.Exif) is not { } tags || tags[Tag.Description]?.Text is not { } text || (change(text) is var changed && changed == text))
        {
            return metadata;
        }

        tags[Tag.Description] = changed.Length > 0 ? Field.OfText(changed) : null;
        return metadata with { Exif = tags.Fields.Count + tags.Children.Count == 0 ? default : TagWriter.SmallFile(tags) };
    }

    [GeneratedRegex(@"^images=([0-9]+)", RegexOptions.Multiline)]
    private static partial Regex ImageCount();

    [GeneratedRegex(@"^(images|slices|frames|channels|hyperstack|mode|loop|fps|finterval|spacing)=.*\n?", RegexOptions.Multiline)]
    private static partial Regex StackLine();

    [GeneratedRegex(@"^(?<axis>[xy])origin=(?<place>-?[0-9]+(\.[0-9]+)?(E-?[0-9]+)?)", RegexOptions.Multiline)]
    private static partial Regex Origin();

    [GeneratedRegex("""\A(?<before>\{([^{}]*?, )?)"shape": \[(?<side>[0-9]{1,10})(, (?<side>[0-9]{1,10}))*\]""")]
    private static partial Regex Shape();

    [GeneratedRegex(", \"truncated\": true|\"truncated\": true, ")]
    private static partial Regex Truncated();

    [GeneratedRegex(", \"axes\": \"[A-Z]*\"|\"axes\": \"[A-Z]*\", ")]
    private static partial Regex Axes();
}
