using Sdcb.SimdCodecs.Tiff;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Cli.Files.Formats;

/// <summary>What TIFF needs beyond the library: its descriptive tags as EXIF, and word of what is converted.</summary>
internal static class TiffFile
{
    private const int ExtraSamplesTag = 338, ModelPixelScaleTag = 33550, GeoKeyDirectoryTag = 34735, AssociatedAlpha = 1;

    public static void Amend(LoadedImage image, ReadOnlySpan<byte> file, Action<string> warn)
    {
        var page = TiffReader.ReadLayout(file, 0);
        var tags = new TiffDirectory(file);
        int colors = page.Photometric switch { TiffPhotometric.Cmyk => 4, TiffPhotometric.Palette => 1, _ => image.Layout.ColorCount };
        int unread = page.SamplesPerPixel - colors - (image.Layout.HasAlpha ? 1 : 0);
        if (unread > 0)
        {
            warn($"{unread} of its {page.SamplesPerPixel} channels are neither colour nor alpha, and are left out. A PAM file keeps up to 64.");
        }

        if (image.Layout.HasAlpha && tags.Number(ExtraSamplesTag) == AssociatedAlpha)
        {
            warn("Its colours are premultiplied by alpha, and are converted to plain ones.");
        }

        if (!tags.Value(GeoKeyDirectoryTag).IsEmpty || !tags.Value(ModelPixelScaleTag).IsEmpty)
        {
            warn("Its GeoTIFF tags are left out.");
        }

        if (page.Photometric == TiffPhotometric.Cmyk)
        {
            image.NoteCmyk(warn);
        }
        else if (page.Photometric == TiffPhotometric.Palette)
        {
            image.DropUnusedChannels();
        }

        // The library makes an EXIF block only for a page that has camera or GPS data.
        if (image.Metadata.Exif.IsEmpty)
        {
            image.Metadata = image.Metadata with { Exif = Exif.FromTags(tags) };
        }
    }

    public static void Write(PixelView image, Stream output, CancellationToken cancellation)
    {
        var page = TiffPageOptions.Default with { Compression = TiffCompression.Deflate, RowsPerStrip = Math.Max(1, (1 << 18) / image.Stride) };
        if (image.Metadata.Resolution?.In(ResolutionUnit.Inch) is var (across, down, _))
        {
            page = page with { DpiX = across, DpiY = down };
        }

        output.Write(CommonFormats.Encode(image, Codecs.ImageFormat.Tiff, new TiffEncodeOptions { Page = page }, cancellation));
    }
}
