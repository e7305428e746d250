using Sdcb.SimdCodecs;
using Sdcb.SimdCodecs.Jpeg;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Cli.Files.Formats;

/// <summary>Reads the formats that Sdcb.SimdCodecs decodes for us. Nothing outside this folder knows that library.</summary>
internal static class CommonFormats
{
    private const string Readable = "PNG, JPEG, TIFF, WebP, BMP, GIF, JPEG 2000 and Netpbm";

    public static bool HasSignature(ReadOnlySpan<byte> start) => ImageCodecs.DetectFormat(start) != Codecs.ImageFormat.Unknown;

    /// <summary>Refuses a foreign file before the whole of it is read.</summary>
    public static void CheckSignature(ReadOnlySpan<byte> start)
    {
        var format = ImageCodecs.DetectFormat(start);
        if (!ImageCodecs.IsDecodable(format))
        {
            string what = format == Codecs.ImageFormat.Unknown ? "It is not an image of a known format" : $"{format.ToString().ToUpperInvariant()} files cannot be read";
            throw new NotSupportedException($"{what}; {Readable} can be read.");
        }
    }

    public static PixelView Decode(ReadOnlySpan<byte> file, Limits limits, Action<string> warn, CancellationToken cancellation)
    {
        var info = ReadInfo(file, limits, cancellation);
        using var decoded = info.Format == Codecs.ImageFormat.Jpeg
            ? JpegImageDecoder.Decode(file, null, cancellation)
            : ImageCodecs.Decode(file, options: null, cancellation);
        var image = new LoadedImage(decoded, info.Resolution);
        if (info.FrameCount > 1)
        {
            warn($"It has {info.FrameCount} {(info.Format == Codecs.ImageFormat.Tiff ? "pages" : "frames")}; only the first is read.");
        }

        switch (info.Format)
        {
            case Codecs.ImageFormat.Png:
                PngFile.Amend(image, file);
                break;
            case Codecs.ImageFormat.Jpeg:
                JpegFile.Amend(image, file, warn);
                break;
            case Codecs.ImageFormat.Tiff:
                TiffFile.Amend(image, file, warn);
                break;
            case Codecs.ImageFormat.Jpeg2000:
                break;
            default:
                // These formats store grey as colour.
                image.DropUnusedChannels();
                break;
        }

        image.RestoreDepth(decoded.BitDepth);
        return image.ToView();
    }

    /// <summary>The library's name for a layout of grey or RGB, with or without alpha.</summary>
    public static Codecs.PixelFormat FormatOf(PixelLayout layout) =>
        Codecs.PixelFormat.ForChannels(layout.Channels, layout.BytesPerSample == 1 ? Codecs.SampleFormat.UInt8 : Codecs.SampleFormat.UInt16);

    /// <summary>Encodes with the profile, EXIF and XMP, as far as the library passes them on.</summary>
    public static byte[] Encode(PixelView image, Codecs.ImageFormat format, Codecs.EncodeOptions options, CancellationToken cancellation)
    {
        var metadata = new Codecs.ImageMetadata { Icc = image.Metadata.IccProfile, Exif = image.Metadata.Exif, Xmp = image.Metadata.Xmp };
        return ImageCodecs.Encode(image.Pixels.Span, image.Width, image.Height, FormatOf(image.Layout), format, image.Stride, options, metadata, cancellation);
    }

    /// <summary>Mirrors and turns the pixels as their EXIF orientation says, for an image that is to lose its EXIF.</summary>
    public static PixelView TurnUpright(PixelView image)
    {
        int orientation = Exif.Orientation(image.Metadata);
        bool isQuarterTurn = orientation >= 5;
        var (width, height) = isQuarterTurn ? (image.Height, image.Width) : (image.Width, image.Height);
        byte[] pixels = Bands.AllocateWhole(new(width, height, image.Layout));
        Codecs.PixelTransform.Orient(image.Pixels.Span, image.Width, image.Height, image.Stride, FormatOf(image.Layout), (Codecs.ImageOrientation)orientation, pixels, 0);
        var resolution = isQuarterTurn && image.Metadata.Resolution is var (across, down, unit) ? new(down, across, unit) : image.Metadata.Resolution;
        return new(pixels, width, height, image.Layout) { Metadata = image.Metadata with { Exif = default, Resolution = resolution } };
    }

    private static Codecs.ImageInfo ReadInfo(ReadOnlySpan<byte> file, Limits limits, CancellationToken cancellation)
    {
        // The facade would turn a JPEG with a gain map into floats; its plain picture is what every viewer shows.
        if (!(JpegImageDecoder.CanDecode(file) ? JpegImageDecoder.TryReadInfo(file, out var info) : ImageCodecs.TryReadInfo(file, out info)))
        {
            // Only a decode says why. It stops at the same header, before it allocates.
            ImageCodecs.Decode(file, options: null, cancellation).Dispose();
            throw new InvalidDataException("The file's header is damaged.");
        }

        limits.Check(info.Width, info.Height, info.Channels);
        if (info.SampleFormat == Codecs.SampleFormat.Float32)
        {
            throw new NotSupportedException("It has floating-point samples, and .wvl holds whole numbers of up to 16 bits. Convert it to 16 bits first.");
        }

        Bands.CheckFitsWhole(info.Width, info.Height, info.Channels * Codecs.RasterImage.BytesPerSample(info.SampleFormat));
        return info;
    }
}
