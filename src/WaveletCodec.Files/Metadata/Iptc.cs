using System.Buffers.Binary;

namespace WaveletCodec.Files.Metadata;

/// <summary>
/// IPTC records travel bare, or among the Photoshop resources of JPEG's APP13 segments. Every writer reads both forms.
/// The ImageSharp plug-in compiles this file too.
/// </summary>
internal static class Iptc
{
    public const string RecordsName = "iptc", ResourcesName = "jpeg:APP13";
    public const int RecordsId = 0x0404, DigestId = 0x0425;

    private const int MostSegmentBytes = ushort.MaxValue - 2;

    public static ReadOnlySpan<byte> Signature => "Photoshop 3.0\0"u8;

    /// <summary>The records in either form, or nothing.</summary>
    public static ReadOnlyMemory<byte> Records(ImageMetadata metadata) =>
        metadata.Extras.TryGetValue(RecordsName, out var bare) ? bare : Split(Resources(metadata)).Find(resource => resource.Id == RecordsId).Content;

    /// <summary>The Photoshop resources, joined from their segments.</summary>
    public static byte[] Resources(ImageMetadata metadata) =>
        [.. Segments(metadata).Where(IsPhotoshops).SelectMany(segment => segment[Signature.Length..].ToArray())];

    /// <summary>Replaces the resources. APP13 segments of other programs stay.</summary>
    public static ImageMetadata WithResources(ImageMetadata metadata, byte[] resources)
    {
        var old = Segments(metadata);
        var segments = resources.Chunk(MostSegmentBytes - Signature.Length)
            .Select(part => new ReadOnlyMemory<byte>([.. Signature, .. part]))
            .Concat(old.Where(segment => !IsPhotoshops(segment)));
        var others = metadata.Extras.RemoveRange(Enumerable.Range(0, old.Count).Select(NameOf));
        return metadata with { Extras = others.SetItems(segments.Select((segment, index) => KeyValuePair.Create(NameOf(index), segment))) };
    }

    /// <summary>The resources without those of some kinds.</summary>
    public static byte[] Without(byte[] resources, params int[] ids)
    {
        var parts = Split(resources);
        return [.. parts.Where(part => !ids.Contains(part.Id)).SelectMany(part => part.Whole.ToArray()), .. resources[parts.Sum(part => part.Whole.Length)..]];
    }

    /// <summary>Gives the records bare, or removes them. Other records among the resources go, and so does their digest.</summary>
    public static ImageMetadata WithRecords(ImageMetadata metadata, ReadOnlyMemory<byte> records)
    {
        metadata = metadata with { Extras = metadata.Extras.Remove(RecordsName) };
        if (!Records(metadata).IsEmpty && !Records(metadata).Span.TrimEnd((byte)0).SequenceEqual(records.Span.TrimEnd((byte)0)))
        {
            metadata = WithResources(metadata, Without(Resources(metadata), RecordsId, DigestId));
        }

        return records.IsEmpty ? metadata : metadata with { Extras = metadata.Extras.SetItem(RecordsName, records) };
    }

    /// <summary>The form that JPEG holds, in which bare records are one more resource.</summary>
    public static ImageMetadata AsResources(ImageMetadata metadata)
    {
        var records = Records(metadata);
        metadata = WithRecords(metadata, records);
        metadata = metadata with { Extras = metadata.Extras.Remove(RecordsName) };
        byte[] header = [.. "8BIM"u8, RecordsId >> 8, RecordsId & 0xFF, 0, 0, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(8), records.Length);
        return records.IsEmpty || !Records(metadata).IsEmpty
            ? metadata
            : WithResources(metadata, [.. header, .. records.Span, .. new byte[records.Length % 2], .. Resources(metadata)]);
    }

    // Each is a signature, a number, a name and a length before its content. Name and content are padded to an even length.
    private static List<(int Id, ReadOnlyMemory<byte> Content, ReadOnlyMemory<byte> Whole)> Split(ReadOnlyMemory<byte> rest)
    {
        List<(int, ReadOnlyMemory<byte>, ReadOnlyMemory<byte>)> resources = [];
        while (rest.Length >= 12 && 10 + ((rest.Span[6] + 2) & ~1) is var start && start <= rest.Length
            && BinaryPrimitives.ReadInt32BigEndian(rest.Span[(start - 4)..]) is >= 0 and var length && length <= rest.Length - start)
        {
            int end = Math.Min(rest.Length, start + length + (length % 2));
            resources.Add((BinaryPrimitives.ReadUInt16BigEndian(rest.Span[4..]), rest.Slice(start, length), rest[..end]));
            rest = rest[end..];
        }

        return resources;
    }

    private static List<ReadOnlyMemory<byte>> Segments(ImageMetadata metadata) =>
        [.. Enumerable.Range(0, int.MaxValue).Select(NameOf).TakeWhile(metadata.Extras.ContainsKey).Select(name => metadata.Extras[name])];

    private static bool IsPhotoshops(ReadOnlyMemory<byte> segment) => segment.Span.StartsWith(Signature);

    private static string NameOf(int index) => index == 0 ? ResourcesName : $"{ResourcesName}:{index + 1}";
}
