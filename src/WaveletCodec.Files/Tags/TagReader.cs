namespace WaveletCodec.Files.Tags;

/// <summary>Reads the directories of a TIFF or BigTIFF file, or of an EXIF block (TIFF 6.0, section 2).</summary>
internal sealed class TagReader
{
    private readonly FileBytes file;

    // BigTIFF widens offsets and counts to 8 bytes.
    private readonly int offsetBytes;

    public TagReader(FileBytes file)
    {
        this.file = file;
        byte[] start = file.Read(0, 4);
        IsBigEndian = start[0] == 'M';
        offsetBytes = Number(start.AsSpan(2)) == 43 ? 8 : 4;
        First = Number(file.Read(offsetBytes, offsetBytes));
    }

    public bool IsBigEndian { get; }

    public int HeaderBytes => 2 * offsetBytes;

    /// <summary>The offset of the first directory.</summary>
    public long First { get; }

    public static bool HasSignature(ReadOnlySpan<byte> start) =>
        start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    /// <summary>Returns null for a directory that is not in the file. The offset and length of each part that it takes go to <paramref name="note"/>.</summary>
    public TagDirectory? Read(long offset, Action<long, long>? note = null) => Read(offset, note, parent: 0);

    private TagDirectory? Read(long offset, Action<long, long>? note, int parent)
    {
        int countBytes = offsetBytes == 8 ? 8 : 2, entryBytes = 4 + (2 * offsetBytes);
        long count = offset >= HeaderBytes && file.Holds(offset, countBytes) ? Number(file.Read(offset, countBytes)) : -1;
        long first = offset + countBytes, end = first + (count * entryBytes);
        if (count is < 0 or > ushort.MaxValue || end > file.Length)
        {
            return null;
        }

        byte[] entries = file.Read(first, Math.Min(end + offsetBytes, file.Length) - first);
        var directory = new TagDirectory { IsBigEndian = IsBigEndian, Offset = offset, Next = Number(entries.AsSpan((int)(end - first))), NextAt = end };
        note?.Invoke(offset, countBytes + entries.Length);
        for (int at = 0; at < end - first; at += entryBytes)
        {
            int tag = (int)Number(entries.AsSpan(at, 2));
            if (ReadField(entries.AsMemory(at, entryBytes), first + at) is { } field && directory.Fields.TryAdd(tag, field))
            {
                note?.Invoke(field.Offset, field.Length);
            }
            else
            {
                directory.Unreadable.Add(tag);
            }
        }

        foreach (int tag in (ReadOnlySpan<int>)(parent == 0 ? [Tag.Exif, Tag.Gps] : parent == Tag.Exif ? [Tag.Interoperability] : []))
        {
            if (directory.Number(tag) is not (null or 0) and long place)
            {
                if (Read(place, note, tag) is { } child)
                {
                    directory.Children[tag] = child;
                }
                else
                {
                    directory.Unreadable.Add(tag);
                }
            }

            directory[tag] = null;
        }

        return directory;
    }

    private Field? ReadField(ReadOnlyMemory<byte> entry, long position)
    {
        var type = (FieldType)Number(entry.Span[2..4]);
        long count = Number(entry.Span.Slice(4, offsetBytes)), length = count * Field.SizeOf(type);
        var last = entry[^offsetBytes..];
        bool isInline = length <= offsetBytes;
        long offset = isInline ? position + 4 + offsetBytes : Number(last.Span);
        return Field.SizeOf(type) == 0 || count is < 0 or > int.MaxValue / 8 || !file.Holds(offset, length) ? null : new(type, (int)count, Load) { Offset = offset };

        byte[] Load()
        {
            byte[] bytes = isInline ? last[..(int)length].ToArray() : file.Read(offset, length);
            ByteOrder.Reverse(bytes, IsBigEndian ? Field.WordSizeOf(type) : 1);
            return bytes;
        }
    }

    private long Number(ReadOnlySpan<byte> bytes) => ByteOrder.Read(bytes, IsBigEndian);
}
