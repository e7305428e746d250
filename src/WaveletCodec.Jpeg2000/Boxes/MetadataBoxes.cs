using WaveletCodec.Container;
using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Boxes;

/// <summary>
/// Metadata in XML and UUID boxes. XMP and EXIF have identifiers that other software knows. What the standard has no box for goes
/// under one of our own, as the chunks of a <c>.wvl</c> file, so that nothing is lost. Other software's boxes travel as extras.
/// </summary>
internal static class MetadataBoxes
{
    private const int MaxValueChunk = 255, NoDataChunk = 253;

    private static ReadOnlySpan<byte> XmpId => [0xBE, 0x7A, 0xCF, 0xCB, 0x97, 0xA9, 0x42, 0xE8, 0x9C, 0x71, 0x99, 0x94, 0x91, 0xE3, 0xAF, 0xAC];

    private static ReadOnlySpan<byte> ExifId => "JpgTiffExif->JP2"u8;

    private static ReadOnlySpan<byte> AdobeExifId => [0x05, 0x37, 0xCD, 0xAB, 0x9D, 0x0C, 0x44, 0x31, 0xA7, 0x2A, 0xFA, 0x56, 0x1F, 0x2A, 0x11, 0x3E];

    private static ReadOnlySpan<byte> OwnId => "WaveletCodec-JP2"u8;

    public static void Read(Wrapper wrapper, string type, ReadOnlyMemory<byte> content)
    {
        ReadOnlySpan<byte> id = type == "uuid" && content.Length >= 16 ? content.Span[..16] : [];
        ReadOnlyMemory<byte> rest = content[id.Length..];
        ImageMetadata metadata = wrapper.Metadata;
        if (id.SequenceEqual(OwnId))
        {
            ReadOwn(wrapper, rest);
        }
        else if (id.SequenceEqual(XmpId))
        {
            wrapper.Metadata = metadata with { Xmp = rest };
        }
        else if (id.SequenceEqual(ExifId) || id.SequenceEqual(AdobeExifId))
        {
            wrapper.Metadata = metadata with { Exif = rest.Span.StartsWith("Exif\0\0"u8) ? rest[6..] : rest };
        }
        else
        {
            wrapper.Metadata = metadata with { Extras = metadata.Extras.SetItem(Names(type).First(name => !metadata.Extras.ContainsKey(name)), content) };
        }
    }

    /// <summary>Appends boxes for what the header box does not hold.</summary>
    public static void Write(List<byte> bytes, ImageMetadata metadata, int? maxValue, int? noData)
    {
        AddUuid(bytes, ExifId, metadata.Exif.Span);
        AddUuid(bytes, XmpId, metadata.Xmp.Span);
        foreach (string type in (ReadOnlySpan<string>)["xml ", "uuid"])
        {
            foreach (string name in Names(type).TakeWhile(metadata.Extras.ContainsKey))
            {
                Box.Add(bytes, type, metadata.Extras[name].Span);
                metadata = metadata with { Extras = metadata.Extras.Remove(name) };
            }
        }

        List<byte> own = maxValue is { } largest ? new List<byte>().Byte(MaxValueChunk).Word(4).Word(largest) : [];
        own = noData is { } missing ? own.Byte(NoDataChunk).Word(4).Word(missing) : own;
        foreach (var (type, payload) in MetadataFormat.Write(metadata with { Exif = default, Xmp = default }))
        {
            own.Byte(type).Word(payload.Length).Bytes(payload.Span);
        }

        AddUuid(bytes, OwnId, [.. own]);
    }

    private static IEnumerable<string> Names(string type) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? $"jp2:{type.Trim()}" : FormattableString.Invariant($"jp2:{type.Trim()}:{number}"));

    private static void AddUuid(List<byte> bytes, ReadOnlySpan<byte> id, ReadOnlySpan<byte> content)
    {
        if (!content.IsEmpty)
        {
            Box.Start(bytes, "uuid", id.Length + (long)content.Length).Bytes(id).Bytes(content);
        }
    }

    private static void ReadOwn(Wrapper wrapper, ReadOnlyMemory<byte> content)
    {
        const string Name = "a box of its metadata";
        for (var fields = new Fields(content.Span, Name); !fields.Rest.IsEmpty;)
        {
            int type = fields.Byte();
            ReadOnlySpan<byte> payload = fields.Take(fields.Word());
            if (type == MaxValueChunk)
            {
                wrapper.MaxValue = (int)new Fields(payload, Name).Word();
            }
            else if (type == NoDataChunk)
            {
                wrapper.NoData = (int)new Fields(payload, Name).Word();
            }
            else if (type % 2 == 0 && MetadataFormat.IsKnown(type))
            {
                wrapper.Metadata = MetadataFormat.Add(wrapper.Metadata, type, payload.ToArray());
            }
        }
    }
}
