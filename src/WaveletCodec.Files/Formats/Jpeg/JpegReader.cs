using Sdcb.SimdCodecs.Jpeg;
using WaveletCodec.Files.Formats.Whole;
using static WaveletCodec.Files.Formats.Jpeg.JpegSegment;

namespace WaveletCodec.Files.Formats.Jpeg;

/// <summary>Checks that a JPEG is whole, has the library decode it, and accounts for every segment and trailing byte.</summary>
internal static class JpegReader
{
    private const int MostXmpWrapperBytes = 1024;

    public static bool HasSignature(ReadOnlySpan<byte> start) => start is [0xFF, StartOfImage, 0xFF, ..];

    public static ImageSource Open(FileBytes input, FileWork work)
    {
        byte[] file = input.ReadAll();
        var segments = Split(file, out int? end);
        byte[] rest = file[(end ?? file.Length)..];

        // Webcams leave out the tables that the standard suggests, and some writers the end marker.
        bool lacksTables = !segments.Exists(segment => segment.Marker == HuffmanTables);
        if (lacksTables || end is null)
        {
            file = [.. file.AsSpan(..2), .. lacksTables ? SuggestedTables(work) : [], .. file.AsSpan(2), .. end is null ? (byte[])[0xFF, EndOfImage] : []];
            segments = Split(file, out _);
        }

        JpegScans.Check(segments, hasEnd: end is not null, work);

        // The general decoder would turn a JPEG with a gain map into floats. Its plain picture is what every viewer shows.
        var image = Library.Guard("JPEG", () =>
        {
            var resolution = JpegImageDecoder.TryReadInfo(file, out var info) ? info.Resolution : null;
            using var decoded = JpegImageDecoder.Decode(file, null, work.Cancellation);
            return LoadedImage.From(decoded, resolution);
        });

        // Most encoders write a density of 1:1 that nobody chose.
        var metadata = image.Metadata.Resolution is { Unit: ResolutionUnit.None } shape && shape.Horizontal == shape.Vertical
            ? image.Metadata with { Resolution = null }
            : image.Metadata;
        image.Metadata = AccountForRest(rest, Account(segments, metadata, work), work);
        return image.ToSource();
    }

    private static ImageMetadata Account(List<JpegSegment> segments, ImageMetadata metadata, FileWork work)
    {
        List<byte> exif = [];
        List<JpegSegment> carried = [];
        bool hasXmp = false, isCmyk = false, continuesExif = false;
        foreach (var segment in segments)
        {
            var content = segment.Content.Span;
            bool isExif = segment.Is(App1, Exif.Prefix[..^1]) && content.Length >= Exif.Prefix.Length
                && (exif.Count == 0 || (continuesExif && !TagReader.HasSignature(content[Exif.Prefix.Length..])));
            switch (segment.Marker)
            {
                case App1 when isExif:
                    exif.AddRange(content[Exif.Prefix.Length..]);
                    break;
                case App1 when segment.Is(App1, JpegXmp.MainName) && !hasXmp && !metadata.Xmp.IsEmpty:
                    hasXmp = true;
                    break;
                case App1 when segment.Is(App1, JpegXmp.ExtensionName):
                    // The library joins a sound extension to the main packet, less its wrapper.
                    LeaveOutIf(content.Length < 71 || metadata.Xmp.Length < ByteOrder.Big(content[67..71]) - MostXmpWrapperBytes, "its extended XMP, which is incomplete");
                    break;
                case App2 when segment.Is(App2, "ICC_PROFILE\0"u8):
                    LeaveOutIf(metadata.IccProfile.IsEmpty, "its ICC profile, which is incomplete");
                    break;
                case App2 when segment.Is(App2, "MPF\0"u8):
                    work.Warn("It holds further pictures, such as a gain map or a second view; only the first is read.");
                    break;
                case App0 when segment.Is(App0, "JFIF\0"u8) || segment.Is(App0, "JFXX\0"u8):
                    LeaveOutIf(content.Length > 16, "its JFIF thumbnail");
                    break;
                case App0 when segment.Is(App0, "AVI1"u8):
                case App14 when segment.Is(App14, "Adobe"u8):
                case StartOfImage or StartOfScan or HuffmanTables or QuantizationTables or RestartInterval:
                    break;
                case Baseline or Extended or Progressive:
                    isCmyk = content[5] == 4;
                    break;
                case (>= App0 and <= App15) or Comment when JpegWriter.CanBeCopied(segment.Marker, content):
                    carried.Add(segment);
                    break;
                default:
                    work.LeaveOut(segment.Marker is >= App0 and <= App15 ? $"a JPEG segment APP{segment.Marker - App0}" : $"the JPEG segment {segment.Marker:X2}");
                    break;
            }

            continuesExif = isExif;
            LeaveOutIf(segment.Marker != StartOfScan && segment.Following.Span.ContainsAnyExcept((byte)0, (byte)0xFF), "stray bytes between its segments");
        }

        work.CheckMetadata(carried.Sum(segment => segment.Content.Length + 256L));
        foreach (var kind in carried.GroupBy(segment => segment.Marker))
        {
            metadata = metadata.WithBlocks(JpegWriter.NameOf(kind.Key), kind.Select(segment => (ReadOnlyMemory<byte>)segment.Content.ToArray()));
        }

        return (isCmyk ? CmykSource.Announce(metadata, work) : metadata) with { Exif = exif.ToArray() };

        void LeaveOutIf(bool isLost, string what)
        {
            if (isLost)
            {
                work.LeaveOut(what);
            }
        }
    }

    private static ImageMetadata AccountForRest(ReadOnlySpan<byte> rest, ImageMetadata metadata, FileWork work)
    {
        if (!rest.ContainsAnyExcept((byte)0, (byte)0xFF))
        {
            return metadata;
        }

        string what = rest.IndexOf("ftyp"u8) >= 0 ? "a motion photo's video" : rest.IndexOf([(byte)0xFF, StartOfImage, (byte)0xFF]) >= 0 ? "further pictures" : "data";
        work.LeaveOut(Invariant($"{rest.Length:N0} bytes of {what} after the end of the picture"));
        return metadata with { Xmp = JpegXmp.WithoutAppendedItems(metadata.Xmp) };
    }

    // T.81, section K.3. The library writes them into any colour picture whose tables it is not asked to optimise.
    private static byte[] SuggestedTables(FileWork work)
    {
        using var pixel = new WholeImageSource(new(new byte[3], 1, 1, PixelLayout.Rgb8));
        using var tables = new MemoryStream();
        foreach (var segment in Split(Library.Encode(pixel, JpegImageEncoder.Registration, new JpegEncodeOptions { OptimizeHuffman = false }, work), out _))
        {
            if (segment.Marker == HuffmanTables)
            {
                Write(tables, HuffmanTables, segment.Content.Span);
            }
        }

        return tables.ToArray();
    }
}
