namespace WaveletCodec.Files.Formats.Netpbm;

/// <summary>PAM's word for what the channels mean. One that the layout does not imply travels in the metadata.</summary>
internal static class TupleTypes
{
    private const string Alpha = "_ALPHA";
    private const int Longest = 246;

    public static ImageInfo Apply(string tupleType, ImageInfo image, FileWork work)
    {
        if (tupleType.Length == 0)
        {
            if (image.Layout.HasAlpha)
            {
                work.Warn("It has no tuple type, and its last channel is taken as alpha.");
            }

            return image;
        }

        // Planes beyond those that the type names have no meaning, so alpha is then not the last.
        int channels = image.Layout.Channels;
        int withAlpha = tupleType switch { "GRAYSCALE_ALPHA" or "BLACKANDWHITE_ALPHA" => 2, "RGB_ALPHA" => 4, "CMYK_ALPHA" => 5, _ => Math.Max(2, channels) };
        var layout = image.Layout with { HasAlpha = tupleType.EndsWith(Alpha, StringComparison.Ordinal) && channels == withAlpha };
        bool isImplied = tupleType == NameOf(ColorModels.ImpliedBy(layout), layout);
        return image with { Layout = layout, Metadata = isImplied ? image.Metadata : image.Metadata.WithText(Extras.TupleType, tupleType) };
    }

    public static string Take(PendingMetadata metadata, PixelLayout layout)
    {
        if (metadata.Given.Text(Extras.TupleType) is { Length: > 0 and <= Longest } stored && stored.All(letter => letter is >= ' ' and <= '~'))
        {
            metadata.Take(Extras.TupleType);
            return stored;
        }

        var model = ColorModels.Of(layout, metadata.Given);
        if (model == ColorModel.Rgb && layout is { ColorCount: > 3, HasAlpha: true })
        {
            return NameOf(ColorModel.Other, layout);
        }

        if (metadata.Given.TiffNumber(Tag.Photometric) is ColorModels.BlackIsZero or ColorModels.Rgb)
        {
            metadata.TakeTiffField(Tag.Photometric);
        }

        return NameOf(model, layout);
    }

    private static string NameOf(ColorModel model, PixelLayout layout) =>
        model switch { ColorModel.Grey => "GRAYSCALE", ColorModel.Rgb => "RGB", _ => ColorModels.ManyChannels } + (layout.HasAlpha ? Alpha : "");
}
