using System.Buffers.Binary;
using Sdcb.SimdCodecs.Jpeg;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Cli.Files.Formats;

/// <summary>What JPEG needs beyond the library: resolution, XMP, IPTC and comments, and word of what is not read.</summary>
internal static class JpegFile
{
    /// <summary>The most that one segment holds, after the longest name that we put in one.</summary>
    public const int MostBlockBytes = MostSegmentBytes - 29;

    /// <summary>An ICC profile is spread over at most 255 segments.</summary>
    public const int MostProfileBytes = 255 * (MostSegmentBytes - 14);

    private const int MostSegmentBytes = ushort.MaxValue - 2, MostXmpWrapperBytes = 1024;
    private const byte App0 = 0xE0, App1 = 0xE1, App2 = 0xE2, App13 = 0xED, Comment = 0xFE, StartOfScan = 0xDA, EndOfImage = 0xD9;
    private const string IptcName = "jpeg:APP13", CommentName = "jpeg:COM";

    /// <summary>Whether the file lacks its end marker, or the one bit that each block of 8x8 pixels takes at least.</summary>
    public static bool IsCut(ReadOnlySpan<byte> file, long pixels)
    {
        // A thumbnail in the header has an end marker of its own.
        var scans = file[2..];
        while (TryTakeSegment(ref scans, out _, out _))
        {
        }

        return scans.Length * 8L < pixels / 64 || scans.LastIndexOf([(byte)0xFF, EndOfImage]) < 0;
    }

    public static void Amend(LoadedImage image, ReadOnlySpan<byte> file, Action<string> warn)
    {
        int iptcBlocks = 0, comments = 0;
        long extendedXmpBytes = 0;
        for (var rest = file[2..]; TryTakeSegment(ref rest, out byte marker, out var content);)
        {
            switch (marker)
            {
                case 0xC0 or 0xC1 or 0xC2 when content is [_, _, _, _, _, 4, ..]:
                    image.NoteCmyk(warn);
                    break;
                case App1 when content.StartsWith("http://ns.adobe.com/xmp/extension/\0"u8) && content.Length >= 71:
                    extendedXmpBytes = BinaryPrimitives.ReadUInt32BigEndian(content[67..]);
                    break;
                case App2 when content.StartsWith("MPF\0"u8):
                    warn("It holds further pictures, such as a gain map or a second view; only the first is read.");
                    break;
                case App13:
                    image.AddExtra(IptcName, ++iptcBlocks, content);
                    break;
                case Comment:
                    image.AddExtra(CommentName, ++comments, content);
                    break;
            }
        }

        // The library joins a sound extension to the main packet, less its wrapper.
        if (image.Metadata.Xmp.Length < extendedXmpBytes - MostXmpWrapperBytes)
        {
            warn("Its extended XMP is incomplete, and is left out.");
        }

        // Most encoders write a density of 1:1 that nobody chose.
        if (image.Metadata.Resolution is { Unit: ResolutionUnit.None } shape && shape.Horizontal == shape.Vertical)
        {
            image.Metadata = image.Metadata with { Resolution = null };
        }
    }

    public static void Write(PixelView image, int quality, Stream output, CancellationToken cancellation)
    {
        var subsampling = quality >= 90 ? JpegSubsampling.Chroma444 : JpegSubsampling.Chroma420;
        var options = new JpegEncodeOptions { Quality = quality, OptimizeHuffman = true, Subsampling = subsampling };
        ReadOnlySpan<byte> rest = CommonFormats.Encode(image, Codecs.ImageFormat.Jpeg, options, cancellation);
        output.Write(rest[..2]);
        rest = rest[2..];
        WriteSegment(output, App0, Jfif(image.Metadata.Resolution));

        // The library's own JFIF segment gives way to ours, and EXIF must come next.
        for (var after = rest; TryTakeSegment(ref after, out byte marker, out var content) && marker is App0 or App1; rest = after)
        {
            if (marker == App1)
            {
                WriteSegment(output, marker, content);
            }
        }

        if (!image.Metadata.Xmp.IsEmpty)
        {
            WriteSegment(output, App1, [.. "http://ns.adobe.com/xap/1.0/\0"u8, .. image.Metadata.Xmp.Span]);
        }

        foreach (var (marker, name) in (ReadOnlySpan<(byte, string)>)[(App13, IptcName), (Comment, CommentName)])
        {
            foreach (var content in image.Metadata.ExtrasNamed(name))
            {
                WriteSegment(output, marker, content.Span);
            }
        }

        output.Write(rest);
    }

    private static byte[] Jfif(Resolution? resolution)
    {
        var (across, down, unit) = resolution is { Unit: ResolutionUnit.Centimeter } metric
            ? metric
            : resolution?.In(ResolutionUnit.Inch) ?? new(1, 1, ResolutionUnit.None);
        byte[] content = [.. "JFIF\0"u8, 1, 2, (byte)(unit switch { ResolutionUnit.None => 0, ResolutionUnit.Inch => 1, _ => 2 }), 0, 0, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt16BigEndian(content.AsSpan(8), (ushort)Math.Clamp(Math.Round(across), 1, ushort.MaxValue));
        BinaryPrimitives.WriteUInt16BigEndian(content.AsSpan(10), (ushort)Math.Clamp(Math.Round(down), 1, ushort.MaxValue));
        return content;
    }

    private static void WriteSegment(Stream output, byte marker, ReadOnlySpan<byte> content)
    {
        int length = content.Length <= MostSegmentBytes
            ? content.Length + 2
            : throw new InvalidDataException("A block of metadata is too long for JPEG. --strip leaves it out.");
        output.Write([0xFF, marker, (byte)(length >> 8), (byte)length, .. content]);
    }

    private static bool TryTakeSegment(scoped ref ReadOnlySpan<byte> rest, out byte marker, out ReadOnlySpan<byte> content)
    {
        while (rest is [0xFF, 0xFF, ..])
        {
            rest = rest[1..];
        }

        int length = rest is [0xFF, not StartOfScan, var high, var low, ..] ? (high << 8) | low : 0;
        bool isWhole = length >= 2 && length + 2 <= rest.Length;
        marker = isWhole ? rest[1] : default;
        content = isWhole ? rest[4..(length + 2)] : default;
        rest = isWhole ? rest[(length + 2)..] : rest;
        return isWhole;
    }
}
