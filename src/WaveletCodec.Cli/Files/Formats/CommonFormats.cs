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
            string what = format == Codecs.ImageFormat.Unknown ? "It is not an image of a known format" : $"{NameOf(format)} files cannot be read";
            throw new NotSupportedException($"{what}; {Readable} can be read.");
        }
    }

    public static PixelView Decode(ReadOnlySpan<byte> file, Limits limits, Action<string> warn, CancellationToken cancellation)
    {
        var format = ImageCodecs.DetectFormat(file);
        try
        {
            if (format != Codecs.ImageFormat.Tiff || (TiffFile.ReadLayout(file, limits) is var page && !TiffFile.HoldsData(file, page)))
            {
                return DecodePicture(file, limits, warn, cancellation).ToView();
            }

            var image = TiffFile.ReadData(file, page, warn);
            TiffFile.Amend(image, file, warn);
            return image.ToView();
        }
        catch (InvalidDataException flaw)
        {
            throw Reword(flaw, format);
        }
    }

    public static InvalidDataException EndsEarly(int width, int height) => new($"It ends before its {width}x{height} pixels do.");

    /// <summary>Encodes with the profile, EXIF and XMP, as far as the library passes them on.</summary>
    public static byte[] Encode(PixelView image, Codecs.ImageFormat format, Codecs.EncodeOptions options, CancellationToken cancellation)
    {
        var metadata = new Codecs.ImageMetadata { Icc = image.Metadata.IccProfile, Exif = image.Metadata.Exif, Xmp = image.Metadata.Xmp };
        var samples = image.Layout.BytesPerSample == 1 ? Codecs.SampleFormat.UInt8 : Codecs.SampleFormat.UInt16;
        var pixels = Codecs.PixelFormat.ForChannels(image.Layout.Channels, samples);
        return ImageCodecs.Encode(image.Pixels.Span, image.Width, image.Height, pixels, format, image.Stride, options, metadata, cancellation);
    }

    private static LoadedImage DecodePicture(ReadOnlySpan<byte> file, Limits limits, Action<string> warn, CancellationToken cancellation)
    {
        var info = ReadInfo(file, limits, cancellation);
        using var decoded = info.Format == Codecs.ImageFormat.Jpeg
            ? JpegImageDecoder.Decode(file, null, cancellation)
            : ImageCodecs.Decode(file, options: null, cancellation);
        var image = LoadedImage.From(decoded, info.Resolution);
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
        return image;
    }

    private static Codecs.ImageInfo ReadInfo(ReadOnlySpan<byte> file, Limits limits, CancellationToken cancellation)
    {
        // The facade would turn a JPEG with a gain map into floats; its plain picture is what every viewer shows.
        if (!(JpegImageDecoder.CanDecode(file) ? JpegImageDecoder.TryReadInfo(file, out var info) : ImageCodecs.TryReadInfo(file, out info)))
        {
            // Only a decode says why. It stops at the same header, before it allocates.
            ImageCodecs.Decode(file, options: null, cancellation).Dispose();
            throw new InvalidDataException("Its header makes no sense.");
        }

        if (info.SampleFormat == Codecs.SampleFormat.Float32)
        {
            throw new NotSupportedException("It has floating-point samples, and .wvl holds whole numbers of up to 16 bits. Convert it to 16 bits first.");
        }

        limits.Check(info.Width, info.Height, info.Channels);
        Bands.CheckFitsWhole(info.Width, info.Height, info.Channels * Codecs.RasterImage.BytesPerSample(info.SampleFormat));

        // As browsers do, the library makes up what is missing in some formats. In others it finds out only after allocating.
        bool isCut = info.Format switch
        {
            Codecs.ImageFormat.Jpeg => JpegFile.IsCut(file, (long)info.Width * info.Height),
            Codecs.ImageFormat.Png => PngFile.IsCut(file, (long)info.Width * info.Height),
            Codecs.ImageFormat.Gif => GifFile.IsCut(file),
            Codecs.ImageFormat.Bmp => BmpFile.IsCut(file),
            _ => false,
        };
        return isCut ? throw EndsEarly(info.Width, info.Height) : info;
    }

    // The library has one exception for damage and for features that it lacks, and its messages go on to advise programmers.
    private static InvalidDataException Reword(InvalidDataException flaw, Codecs.ImageFormat format)
    {
        string reason = flaw.Message.Split(" cannot be decoded: ", 2)[^1].Split([" (it decodes", "; Jpeg2000Decoder"], StringSplitOptions.None)[0].TrimEnd('.');
        bool isRare = reason.Contains("support", StringComparison.Ordinal) || reason.Contains("present", StringComparison.Ordinal);
        return new($"The {NameOf(format)} file {(isRare ? "is of a kind that cannot be read" : "is cut or damaged")}: {reason}.", flaw);
    }

    private static string NameOf(Codecs.ImageFormat format) => format switch
    {
        Codecs.ImageFormat.Jpeg2000 => "JPEG 2000",
        Codecs.ImageFormat.Webp => "WebP",
        _ => format.ToString().ToUpperInvariant(),
    };
}
