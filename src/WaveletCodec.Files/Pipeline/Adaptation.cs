using WaveletCodec.Files.Formats.Tiff;

namespace WaveletCodec.Files.Pipeline;

/// <summary>What must change for an image to go into a format. Each change has its warning, and what cannot be done is refused.</summary>
internal sealed class Adaptation(FileFormat format, bool strips, FileWork work)
{
    private string CannotHold => $"{format} cannot hold it";

    public static void Write(IEnumerable<ImageSource> pages, Stream output, FileFormat format, bool strips, FileWork work) =>
        format.Write(new Adaptation(format, strips, work).Adapt(pages), output, work);

    private IEnumerable<OutputPage> Adapt(IEnumerable<ImageSource> pages)
    {
        foreach (var source in pages)
        {
            var page = Adapt(source);
            yield return page;

            // The writer has now taken what it can.
            foreach (string name in page.Metadata.NameWhatIsLeft())
            {
                work.LeaveOut(name, CannotHold);
            }
        }
    }

    private OutputPage Adapt(ImageSource source)
    {
        var image = source.Image;
        CheckPossible(image);
        var metadata = strips ? ImageMetadata.None : NoData.Tagged(image.Metadata, image.Layout);
        var layout = AdaptLayout(image.Layout, metadata);
        source = layout.SampleType == SampleType.Float32 && image.Layout.BytesPerSample < 4 ? new FloatSource(source) : source.ConvertTo(layout);
        if (layout.HasAlpha && !format.HoldsAlpha)
        {
            bool laysOverWhite = format == FileFormat.Jpeg;
            work.Warn($"{format} has no alpha; {(laysOverWhite ? "the picture is laid over white" : "it is left out")}.");
            source = new OpaqueSource(source, laysOverWhite);
        }

        int orientation = Exif.Orientation(image.Metadata);
        if (orientation != Exif.Upright && (strips || !format.HoldsExif))
        {
            source = Turning.Upright(source, orientation, work);
            metadata = Exif.SwapsAxes(orientation) && metadata.Resolution is var (across, down, unit) ? metadata with { Resolution = new(down, across, unit) } : metadata;
            if (!strips)
            {
                work.Warn("The pixels are turned as their EXIF orientation says.");
            }
        }

        bool samplesChanged = (layout.MinValue, layout.MaxValue, layout.Channels) != (image.Layout.MinValue, image.Layout.MaxValue, image.Layout.Channels);
        var pending = new PendingMetadata(WithoutInvalid(metadata, image.Layout, layout)) { SamplesChanged = samplesChanged };
        pending.TakeNotesOnStorage(image.Layout);
        return new(source, pending);
    }

    private void CheckPossible(ImageInfo image)
    {
        var layout = image.Layout;
        string? advice =
            (layout.IsMeasured && format.MostBits < 32) || (format == FileFormat.Pfm && layout is { Kind: NumberKind.Signed } or { SampleType: SampleType.Unsigned32 })
                ? ".tif or .npy"
            : layout.ColorCount is not (1 or 3) && !format.HoldsAnyChannels ? ".tif or .pam"
            : format == FileFormat.Pgm && layout.ColorCount == 3 ? ".ppm"
            : format == FileFormat.Pbm && (layout.ColorCount == 3 || layout.MaxValue != 1 || layout.MinValue != 0) ? ".pnm"
            : null;
        if (advice is not null)
        {
            throw new NotSupportedException($"It is {layout.Description}, which {format} cannot hold. Decode it to {advice}.");
        }

        if (Math.Max(image.Width, image.Height) > format.LongestSide)
        {
            throw new NotSupportedException(
                $"It is {image.Width}x{image.Height}, and {format} allows {format.LongestSide} pixels a side. Decode it to .png, or reduce it.");
        }
    }

    /// <summary>The layout to decode into. It still has any alpha.</summary>
    private PixelLayout AdaptLayout(PixelLayout layout, ImageMetadata metadata)
    {
        if (format == FileFormat.Pfm)
        {
            if (layout.Kind != NumberKind.Float)
            {
                work.Warn($"Samples from 0 to {layout.MaxValue} are written as floats from 0 to 1.");
            }

            return layout.SampleType == SampleType.Float32 ? layout : new(layout.Channels, SampleType.Float32) { HasAlpha = layout.HasAlpha };
        }

        bool keepsValues = format == FileFormat.Tiff
            ? layout is { IsMeasured: true } or { Kind: NumberKind.Signed } or { NoData: not null } || TiffWriter.Packs(layout, metadata)
            : format == FileFormat.Npy || (format == FileFormat.Png && layout is { Channels: 1, MinValue: 0, MaxValue: 1 or 3 or 15 });
        if (keepsValues)
        {
            return layout;
        }

        int range = layout.MaxValue - layout.MinValue;
        int most = format.IsNetpbm ? range : range > byte.MaxValue && format.MostBits >= 16 ? ushort.MaxValue : byte.MaxValue;
        if (most < range)
        {
            work.Warn($"{format} holds 8 bits a sample, so {layout.Bits} are rounded to 8.");
        }
        else if (most != range || layout.MinValue != 0)
        {
            string keeper = layout.MinValue == 0 ? "Netpbm" : "TIFF";
            work.Warn(Invariant($"Samples from {layout.MinValue} to {layout.MaxValue} are written as 0 to {most}. {keeper} keeps their values."));
        }

        // Where grey has no form of its own, it is repeated into RGB.
        bool needsColor = format == FileFormat.Ppm || format == FileFormat.Webp || (format == FileFormat.Bmp && layout.HasAlpha);
        int channels = needsColor ? 3 + (layout.HasAlpha ? 1 : 0) : layout.Channels;
        return new(channels, most > byte.MaxValue ? SampleType.Unsigned16 : SampleType.Unsigned8) { MaxValue = most, HasAlpha = layout.HasAlpha };
    }

    // Other programs refuse a file over either of these, or show it wrongly.
    private ImageMetadata WithoutInvalid(ImageMetadata metadata, PixelLayout stored, PixelLayout written)
    {
        var model = format.HoldsAnyChannels ? ColorModels.Of(stored, metadata) : ColorModels.ImpliedBy(written);
        if (!ColorModels.Fits(metadata.ProfileSpace, model, written.ColorCount))
        {
            work.LeaveOut("ICC profile", $"its colour space, {metadata.ProfileSpace}, does not fit the pixels");
            metadata = metadata with { IccProfile = default };
        }

        if (!metadata.Exif.IsEmpty && Exif.Read(metadata.Exif) is null)
        {
            work.LeaveOutDamaged("EXIF");
            metadata = metadata with { Exif = default };
        }

        return metadata;
    }
}
