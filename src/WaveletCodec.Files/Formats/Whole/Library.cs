using System.Buffers;
using Sdcb.SimdCodecs.Bmp;
using Sdcb.SimdCodecs.Gif;
using Sdcb.SimdCodecs.Ico;
using Sdcb.SimdCodecs.Jbig2;
using Sdcb.SimdCodecs.Qoi;
using Sdcb.SimdCodecs.Webp;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Files.Formats.Whole;

/// <summary>The formats that Sdcb.SimdCodecs codes for us, whole and in memory.</summary>
internal static class Library
{
    /// <summary>About how many times the size of the pixels the library and its result take.</summary>
    public const int Copies = 3;

    private const string Readable = "PNG, JPEG, TIFF, WebP, BMP, GIF, JPEG 2000, Netpbm, PFM and NumPy files";

    private static readonly Codecs.ImageDecoderRegistration[] Decoders =
    [
        WebpImageDecoder.Registration, GifImageDecoder.Registration, BmpImageDecoder.Registration, QoiImageDecoder.Registration,
        IcoImageDecoder.Registration, CurImageDecoder.Registration, Jbig2ImageDecoder.Registration,
    ];

    public static bool HasSignature(ReadOnlySpan<byte> start) => DecoderOf(start) is not null || UnreadFormats.NameOf(start) is not null;

    public static NotSupportedException Unreadable(string what) => new($"{what}; {Readable} can be read.");

    public static ImageSource Open(ByteReader reader, FileWork work)
    {
        // A foreign file is refused before the whole of it is read.
        var start = reader.Peek(ImageFile.SignatureLength);
        var decoder = DecoderOf(start) ?? throw Unreadable($"{UnreadFormats.NameOf(start)} files cannot be read");
        var (format, input) = (decoder.Format, reader.Whole());
        byte[] file = input.ReadAll();
        return Guard(NameOf(format), () =>
        {
            var info = ReadInfo(decoder, file, work);
            Dictionary<string, byte[]> chunks = [];

            // As browsers do, the library makes up what is missing and passes over what it does not know. These look for both.
            work.LeaveOutRest(input, format switch
            {
                Codecs.ImageFormat.Gif => GifFile.Account(file, work),
                Codecs.ImageFormat.Bmp => BmpFile.Account(file, work),
                Codecs.ImageFormat.Webp => WebpFile.Account(file, chunks, work),
                Codecs.ImageFormat.Qoi => file.AsSpan().LastIndexOf("\0\0\0\0\0\0\0\u0001"u8) is >= 0 and var end ? end + 8 : throw EndsEarly(),
                _ => file.Length,
            });
            using var decoded = decoder.Decode!(file, null, work.Cancellation);
            if (format == Codecs.ImageFormat.Webp)
            {
                WebpFile.CheckWhole(file, decoded, work);
            }

            var image = LoadedImage.From(decoded, info.Resolution);
            if (chunks.Count > 0)
            {
                image.Metadata = new() { IccProfile = chunks.GetValueOrDefault("ICCP"), Exif = chunks.GetValueOrDefault("EXIF"), Xmp = chunks.GetValueOrDefault("XMP ") };
            }

            if (info.FrameCount > 1)
            {
                work.Warn($"It has {info.FrameCount} frames; only the first is read.");
            }

            // These formats store grey as colour.
            image.DropUnusedChannels();
            image.RestoreDepth(decoded.BitDepth);
            return image.ToSource();
        });
    }

    public static InvalidDataException EndsEarly() => new("It ends before its pixels do.");

    public static InvalidDataException PastThePalette(int index) => new($"A pixel has colour {index}, past the end of its palette.");

    /// <summary>Encodes with the profile, EXIF and XMP that are given, as far as the library passes them on.</summary>
    public static byte[] Encode(ImageSource rows, Codecs.ImageEncoderRegistration encoder, Codecs.EncodeOptions options, FileWork work, ImageMetadata? metadata = null)
    {
        work.CheckRoomForWhole(rows.Image, Copies);
        var image = rows.ReadAll();
        var blocks = metadata is null ? Codecs.ImageMetadata.Empty : new() { Icc = metadata.IccProfile, Exif = metadata.Exif, Xmp = metadata.Xmp };
        var pixels = Codecs.PixelFormat.ForChannels(image.Layout.Channels, Codecs.SampleFormat.UInt8);
        var file = new ArrayBufferWriter<byte>();
        using var session = encoder.Create(file, options);
        session.AddFrame(image.Width, image.Height, pixels, null, blocks).WriteRows(image.Pixels.Span, image.Height, image.Stride, work.Cancellation);
        session.Commit(work.Cancellation);
        return file.WrittenSpan.ToArray();
    }

    /// <summary>The library has one exception for damage and for features that it lacks, and its messages go on to advise programmers.</summary>
    public static T Guard<T>(string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception flaw) when (flaw is InvalidDataException or InvalidOperationException)
        {
            string reason = flaw.Message.Split(" cannot be decoded: ", 2)[^1].Split(" (it decodes")[0].TrimEnd('.');
            bool isRare = reason.Contains("support", StringComparison.Ordinal) || reason.Contains("present", StringComparison.Ordinal);
            throw new InvalidDataException($"The {format} file {(isRare ? "is of a kind that cannot be read" : "is cut or damaged")}: {reason}.", flaw);
        }
    }

    private static Codecs.ImageDecoderRegistration? DecoderOf(ReadOnlySpan<byte> start)
    {
        foreach (var decoder in Decoders)
        {
            if (decoder.CanDecode(start))
            {
                return decoder;
            }
        }

        return null;
    }

    private static Codecs.ImageInfo ReadInfo(Codecs.ImageDecoderRegistration decoder, byte[] file, FileWork work)
    {
        if (!decoder.TryReadInfo(file, out var info))
        {
            // Only a decode says why. It stops at the same header, before it allocates.
            decoder.Decode!(file, null, work.Cancellation).Dispose();
            throw new InvalidDataException("Its header makes no sense.");
        }

        work.Limits.Check(info.Width, info.Height, info.Channels);
        var layout = Layouts.Holding(info.Channels, NumberKind.Unsigned, 8 * Codecs.RasterImage.BytesPerSample(info.SampleFormat));
        work.CheckRoomForWhole(new(info.Width, info.Height, layout), Copies);
        return info;
    }

    private static string NameOf(Codecs.ImageFormat format) => format switch
    {
        Codecs.ImageFormat.Webp => "WebP",
        _ => format.ToString().ToUpperInvariant(),
    };
}
