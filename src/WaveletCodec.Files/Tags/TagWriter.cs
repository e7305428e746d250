namespace WaveletCodec.Files.Tags;

/// <summary>Lays out directories for TIFF and EXIF, or with wide offsets for BigTIFF.</summary>
internal sealed class TagWriter(bool isWide, bool isBigEndian)
{
    public const int HeaderBytes = 8, WideHeaderBytes = 16;

    /// <summary>A whole file of one directory, in that one's byte order. It follows the data, which so starts at <see cref="HeaderBytes"/>.</summary>
    public static byte[] SmallFile(TagDirectory directory, ReadOnlySpan<byte> data = default)
    {
        var writer = new TagWriter(isWide: false, directory.IsBigEndian);
        int offset = HeaderBytes + data.Length + (data.Length % 2);
        return [.. writer.Header(offset), .. data, .. new byte[data.Length % 2], .. writer.Serialize(directory, offset, hasNext: false)];
    }

    public byte[] Header(long firstDirectory) => isWide
        ? [.. isBigEndian ? "MM"u8 : "II"u8, .. Number(43, 2), .. Number(8, 2), 0, 0, .. Number(firstDirectory, 8)]
        : [.. isBigEndian ? "MM"u8 : "II"u8, .. Number(42, 2), .. Number(firstDirectory, 4)];

    /// <summary>The directory as it stands at an even offset, followed by its values and children. Any next one follows those.</summary>
    public byte[] Serialize(TagDirectory directory, long offset, bool hasNext)
    {
        int offsetBytes = isWide ? 8 : 4, countBytes = isWide ? 8 : 2;
        int[] tags = [.. directory.Fields.Keys.Union(directory.Children.Keys)];
        Array.Sort(tags);
        long valuesAt = offset + countBytes + (tags.Length * (4 + (2 * offsetBytes))) + offsetBytes;
        List<byte> entries = [.. Number(tags.Length, countBytes)], values = [];
        foreach (int tag in tags)
        {
            long place = valuesAt + values.Count;
            var field = directory[tag];
            if (directory.Children.TryGetValue(tag, out var child))
            {
                values.AddRange(Serialize(child, place, hasNext: false));
                field = Field.Of(isWide ? FieldType.Directory8 : FieldType.Long, place);
            }

            field = !isWide && field!.Type == FieldType.Long8 && field.Integers.All(value => value is >= 0 and <= uint.MaxValue) ? Field.Longs(field.Integers) : field!;
            byte[] bytes = field.InOrder(isBigEndian);
            entries.AddRange([.. Number(tag, 2), .. Number((int)field.Type, 2), .. Number(field.Count, offsetBytes)]);
            entries.AddRange(bytes.Length <= offsetBytes ? [.. bytes, .. new byte[offsetBytes - bytes.Length]] : Number(place, offsetBytes));
            values.AddRange(bytes.Length <= offsetBytes ? [] : (byte[])[.. bytes, .. new byte[bytes.Length % 2]]);
        }

        return [.. entries, .. Number(hasNext ? valuesAt + values.Count : 0, offsetBytes), .. values];
    }

    private byte[] Number(long value, int size) => isBigEndian ? ByteOrder.Big(value, size) : ByteOrder.Little(value, size);
}
