namespace WaveletCodec.Files.Rows;

/// <summary>Four inks as RGB. Alpha stays, and any other channel goes.</summary>
internal sealed class CmykSource(ImageSource source, ImageMetadata metadata) : ChangedSource(source, AsRgb(source.Image) with { Metadata = metadata })
{
    /// <summary>Says that the inks become RGB, and gives the metadata without the profile that described them.</summary>
    public static ImageMetadata Announce(ImageMetadata metadata, FileWork work)
    {
        work.Warn($"CMYK is converted to RGB without colour management{(metadata.IccProfile.IsEmpty ? "" : ", and its ICC profile is left out")}.");
        return metadata with { IccProfile = default };
    }

    protected override void Change(Span<byte> pixels, Span<byte> destination)
    {
        var (size, full) = (From.BytesPerSample, (uint)From.MaxValue);
        for (int from = 0, to = 0; from < pixels.Length / size; from += From.Channels)
        {
            uint light = full - Samples.Get(pixels, size, from + 3);
            for (int ink = 0; ink < 3; ink++)
            {
                Samples.Set(destination, size, to++, (((full - Samples.Get(pixels, size, from + ink)) * light) + (full / 2)) / full);
            }

            if (From.HasAlpha)
            {
                Samples.Set(destination, size, to++, Samples.Get(pixels, size, from + From.ColorCount));
            }
        }
    }

    private static ImageInfo AsRgb(ImageInfo image) => image with { Layout = image.Layout.WithChannels(image.Layout.HasAlpha ? 4 : 3, image.Layout.HasAlpha) };
}
