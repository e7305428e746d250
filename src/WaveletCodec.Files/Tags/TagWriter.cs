namespace WaveletCodec.Files.Tags;

/// <summary>Lays out little-endian directories for TIFF, BigTIFF and EXIF.</summary>
internal static class TagWriter
{
    public const int HeaderBytes = 8, BigHeaderBytes = 16;

    public static byte[] Header(long firstDirectory, bool isBig) =>
        isBig ? [.. "II+\0"u8, 8, 0, 0, 0, .. ByteOrder.Little(firstDirectory, 8)] : [.. "II*\0"u8, .. ByteOrder.Little(firstDirectory, 4)];

    /// <summary>A whole file of one directory, which follows the data. So the data starts at <see cref="HeaderBytes"/>.</summary>
    public static byte[] SmallFile(TagDirectory directory, ReadOnlySpan<byte> data = default)
    {
        int offset = HeaderBytes + data.Length + (data.Length % 2);
        return [.. Header(offset, isBig: false), .. data, .. new byte[data.Length % 2], .. Serialize(directory, offset, isBig: false, hasNext: false)];
    }

    /// <summary>The directory as it stands at an even offset, followed by its values and children. Any next one follows those.</summary>
    public static byte[] Serialize(TagDirectory directory, long offset, bool isBig, bool hasNext)
    {
        int wide = isBig ? 8 : 4, countBytes = isBig ? 8 : 2;
        int[] tags = [.. directory.Fields.Keys.Union(directory.Children.Keys)];
        Array.Sort(tags);
        long valuesAt = offset + countBytes + (tags.Length * (4 + (2 * wide))) + wide;
        List<byte> entries = [.. ByteOrder.Little(tags.Length, countBytes)], values = [];
        foreach (int tag in tags)
        {
            long place = valuesAt + values.Count;
            var field = directory[tag];
            if (directory.Children.TryGetValue(tag, out var child))
            {
                values.AddRange(Serialize(child, place, isBig, hasNext: false));
                field = Field.Of(isBig ? FieldType.Directory8 : FieldType.Long, place);
            }

            field = !isBig && field!.Type == FieldType.Long8 && field.Integers.All(value => value is >= 0 and <= uint.MaxValue) ? Field.Longs(field.Integers) : field!;
            entries.AddRange([.. ByteOrder.Little(tag, 2), .. ByteOrder.Little((int)field.Type, 2), .. ByteOrder.Little(field.Count, wide)]);
            entries.AddRange(field.Length <= wide ? [.. field.Bytes, .. new byte[wide - field.Length]] : ByteOrder.Little(place, wide));
            values.AddRange(field.Length <= wide ? [] : (byte[])[.. field.Bytes, .. new byte[field.Length % 2]]);
        }

        return [.. entries, .. ByteOrder.Little(hasNext ? valuesAt + values.Count : 0, wide), .. values];
    }
}
