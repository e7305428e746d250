using System.Text;
using Sdcb.SimdCodecs.Tiff;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Cli.Files.Formats;

/// <summary>What TIFF needs beyond the library: signed and many-channel pages, descriptive tags as EXIF, and word of what is converted.</summary>
internal static class TiffFile
{
    private const int WidthTag = 256, HeightTag = 257, CompressionTag = 259, XResolutionTag = 282, YResolutionTag = 283, ResolutionUnitTag = 296;
    private const int ExtraSamplesTag = 338, ModelPixelScaleTag = 33550, GeoKeyDirectoryTag = 34735;
    private const int NoAlpha = 0, AssociatedAlpha = 1, PlainAlpha = 2;

    /// <summary>Checks the first page's size against the limits, and against the file: the library would pad short strips without a word.</summary>
    public static TiffPageLayout ReadLayout(ReadOnlySpan<byte> file, Limits limits)
    {
        var tags = new TiffDirectory(file);
        limits.Check(tags.Number(WidthTag) ?? 0, tags.Number(HeightTag) ?? 0, channels: 1);
        TiffPageLayout page;
        try
        {
            page = TiffReader.ReadLayout(file, 0);
        }
        catch (Exception flaw) when (flaw is NotSupportedException or InvalidOperationException)
        {
            throw new InvalidDataException(flaw.Message, flaw);
        }

        limits.Check(page.Width, page.Height, page.SamplesPerPixel);

        // Chroma may be subsampled. Deflate and LZW cannot pass 4096:1, but a blank fax can.
        double bytes = (double)page.Width * page.Height * (page.Photometric == TiffPhotometric.YCbCr ? 1 : page.SamplesPerPixel) * page.StoredBitsPerSample / 8;
        double mostRatio = tags.Number(CompressionTag) is null or 1 ? 1 : page.StoredBitsPerSample > 1 ? 4096 : page.Width;
        return bytes <= mostRatio * file.Length ? page : throw CommonFormats.EndsEarly(page.Width, page.Height);
    }

    /// <summary>Whether the first page is measured data, such as a CT slice or a multispectral scene, that has no form as a picture.</summary>
    public static bool HoldsData(ReadOnlySpan<byte> file, TiffPageLayout page)
    {
        int colors = page.Photometric == TiffPhotometric.Rgb ? 3 : 1;
        return page is { Photometric: TiffPhotometric.MinIsBlack or TiffPhotometric.Rgb, StoredBitsPerSample: 8 or 16 }
            && page.SampleFormat != TiffSampleFormat.IeeeFloat
            && (page.SampleFormat == TiffSampleFormat.Int || page.SamplesPerPixel > colors + (HasAlpha(file) ? 1 : 0));
    }

    /// <summary>Reads a page for which <see cref="HoldsData"/> is true, with every channel as it is stored.</summary>
    public static LoadedImage ReadData(ReadOnlySpan<byte> file, TiffPageLayout page, Action<string> warn)
    {
        Bands.CheckFitsWhole(page.Width, page.Height, page.BytesPerPixel);
        var type = (page.SampleFormat == TiffSampleFormat.Int, page.BitsPerSample) switch
        {
            (true, 8) => SampleType.Signed8,
            (true, _) => SampleType.Signed16,
            (false, 8) => SampleType.Unsigned8,
            (false, _) => SampleType.Unsigned16,
        };
        var layout = new PixelLayout(page.SamplesPerPixel, type) { HasAlpha = page.SamplesPerPixel is 2 or 4 && HasAlpha(file) };
        var blocks = TiffImageDecoder.TryReadMetadata(file, out var found) ? found : Codecs.ImageMetadata.Empty;
        var tags = new TiffDirectory(file);
        var unit = tags.Number(ResolutionUnitTag) switch { 1 => ResolutionUnit.None, 3 => ResolutionUnit.Centimeter, _ => ResolutionUnit.Inch };
        var resolution = new Resolution(tags.Fraction(XResolutionTag), tags.Fraction(YResolutionTag), unit);
        if (tags.HasNextPage)
        {
            warn("It has further pages; only the first is read.");
        }

        return new(TiffReader.ReadPage(file, 0).Pixels, page.Width, page.Height, layout, blocks, resolution);
    }

    public static void Amend(LoadedImage image, ReadOnlySpan<byte> file, Action<string> warn)
    {
        var page = TiffReader.ReadLayout(file, 0);
        var tags = new TiffDirectory(file);
        int colors = page.Photometric switch { TiffPhotometric.Cmyk => 4, TiffPhotometric.Palette => 1, _ => image.Layout.ColorCount };
        int unread = page.SamplesPerPixel - colors - (image.Layout.HasAlpha ? 1 : 0);
        if (unread > 0)
        {
            warn($"{unread} of its {page.SamplesPerPixel} channels are neither colour nor alpha, and are left out.");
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
        var (layout, metadata) = (image.Layout, image.Metadata);
        var page = TiffPageOptions.Default with
        {
            Compression = TiffCompression.Deflate,
            RowsPerStrip = Math.Max(1, (1 << 18) / image.Stride),
            SamplesPerPixel = layout.Channels,
            BitsPerSample = 8 * layout.BytesPerSample,
            SampleFormat = layout.MinValue < 0 ? TiffSampleFormat.Int : TiffSampleFormat.Uint,
            Photometric = layout.ColorCount == 3 ? TiffPhotometric.Rgb : TiffPhotometric.MinIsBlack,
            ExtraSamples = layout.HasAlpha ? (TiffExtraSamples)PlainAlpha : layout.Channels is 1 or 3 ? null : (TiffExtraSamples)NoAlpha,
            IccProfile = metadata.IccProfile,
            Exif = metadata.Exif,
            Xmp = metadata.Xmp,
        };
        if (metadata.Resolution?.In(ResolutionUnit.Inch) is var (across, down, _))
        {
            page = page with { DpiX = across, DpiY = down };
        }

        // The writer seeks, which a pipe cannot.
        using var file = new MemoryStream();
        var writer = TiffWriter.Create(file);
        writer.AddPageAsync(image.Pixels, image.Width, image.Height, page, cancellation).GetAwaiter().GetResult();
        writer.FlushAsync(cancellation).GetAwaiter().GetResult();
        if (page.Photometric == TiffPhotometric.MinIsBlack && layout.Channels > 2)
        {
            DeclareExtraChannels(file, layout);
        }

        file.WriteTo(output);
    }

    // The library declares one channel beyond grey, and TIFF wants a word for each.
    private static void DeclareExtraChannels(MemoryStream file, PixelLayout layout)
    {
        long entry = new TiffDirectory(file.GetBuffer()).Find(ExtraSamplesTag), end = file.Length + (file.Length % 2);
        using var writer = new BinaryWriter(file, Encoding.ASCII, leaveOpen: true);
        file.Position = entry + 4;
        writer.Write(layout.Channels - 1);
        if (layout.Channels > 3)
        {
            writer.Write((uint)end);
            file.Position = end;
        }

        for (int channel = 1; channel < layout.Channels; channel++)
        {
            writer.Write((ushort)(channel == layout.ColorCount ? PlainAlpha : NoAlpha));
        }
    }

    // Many writers leave the tag out for RGBA.
    private static bool HasAlpha(ReadOnlySpan<byte> file) => new TiffDirectory(file).Number(ExtraSamplesTag) is null or AssociatedAlpha or PlainAlpha;
}
