using Sdcb.SimdCodecs.Jpeg;
using WaveletCodec.Files.Formats.Whole;
using static WaveletCodec.Files.Formats.Jpeg.JpegSegment;

namespace WaveletCodec.Files.Formats.Jpeg;

/// <summary>Has the library code the picture and its profile, and puts the other metadata in front.</summary>
internal static class JpegWriter
{
    private const int UsualQuality = 95, MostProfileBytes = 255 * (MostContentBytes - 14);

    public static string NameOf(byte marker) => Extras.JpegPrefix + (marker == Comment ? "COM" : Invariant($"APP{marker - App0}"));

    /// <summary>Not so those that say how the picture is coded, that only one of may stand in a file, or that sign or point into its bytes.</summary>
    public static bool CanBeCopied(byte marker, ReadOnlySpan<byte> content) => content.Length <= MostContentBytes && marker switch
    {
        App0 => !content.StartsWith("JFIF"u8),
        App1 => !content.StartsWith("Exif"u8) && !content.StartsWith(JpegXmp.MainName),
        App2 => !content.StartsWith("ICC_PROFILE"u8) && !content.StartsWith("MPF\0"u8) && !content.StartsWith("urn:iso:std:iso:ts:21496"u8),
        App11 => !content.StartsWith("JP"u8),
        App14 => !content.StartsWith("Adobe"u8),
        _ => true,
    };

    public static void Write(OutputPage page, Stream output, FileWork work)
    {
        var metadata = page.Metadata;
        int quality = work.Quality ?? UsualQuality;
        var options = new JpegEncodeOptions { Quality = quality, OptimizeHuffman = true, Subsampling = quality >= 90 ? JpegSubsampling.Chroma444 : JpegSubsampling.Chroma420 };
        var profile = metadata.Left.IccProfile.Length <= MostProfileBytes ? metadata.TakeProfile() : default;
        byte[] file = Library.Encode(page.Rows, JpegImageEncoder.Registration, options, work, new() { IccProfile = profile });

        output.Write([0xFF, StartOfImage]);
        var (across, down, unit) = metadata.TakeWholeResolution(ushort.MaxValue, ResolutionUnit.Inch, ResolutionUnit.Centimeter, ResolutionUnit.None) ?? (1, 1, ResolutionUnit.None);
        JpegSegment.Write(output, App0, [.. "JFIF\0"u8, 1, 2, (byte)unit, .. ByteOrder.Big(across, 2), .. ByteOrder.Big(down, 2), 0, 0]);

        // EXIF that passes one segment goes on in the next, as ExifTool reads and writes it.
        foreach (byte[] part in metadata.TakeExif().ToArray().Chunk(MostContentBytes - Exif.Prefix.Length))
        {
            JpegSegment.Write(output, App1, [.. Exif.Prefix, .. part]);
        }

        if (!metadata.Left.Xmp.IsEmpty && JpegXmp.Segments(metadata.Left.Xmp) is { } packets)
        {
            metadata.TakeXmp();
            packets.ForEach(packet => JpegSegment.Write(output, App1, packet));
        }

        WriteOwnSegments(metadata, output);

        // The library's JFIF segment gives way to ours.
        output.Write(file.AsSpan(file[3] == App0 ? 4 + (int)ByteOrder.Big(file.AsSpan(4, 2)) : 2));
    }

    private static void WriteOwnSegments(PendingMetadata metadata, Stream output)
    {
        var stored = Iptc.AsResources(metadata.Given);
        metadata.Take(Iptc.RecordsName);
        foreach (byte marker in Enumerable.Range(App0, App15 - App0 + 1).Append(Comment).Select(marker => (byte)marker))
        {
            if (stored.Blocks(NameOf(marker)) is var blocks && blocks.TrueForAll(content => CanBeCopied(marker, content.Span)))
            {
                metadata.Take(NameOf(marker));
                blocks.ForEach(content => JpegSegment.Write(output, marker, content.Span));
            }
        }
    }
}
