namespace WaveletCodec.Cli.Files.Formats;

/// <summary>The first directory of a TIFF, BigTIFF or EXIF block. Whatever lies outside the data reads as absent.</summary>
internal readonly ref struct TiffDirectory(ReadOnlySpan<byte> data)
{
    private readonly ReadOnlySpan<byte> data = data;

    public bool IsValid => data is [(byte)'I', (byte)'I', 42 or 43, 0, _, _, _, _, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, _, _, _, _, ..];

    /// <summary>The first value of a tag of 16-bit numbers.</summary>
    public int? Number(int tag) => Value(tag) is { Length: >= 2 } value ? (int)Read(value, 0, 2) : null;

    /// <summary>A tag's bytes as they are stored.</summary>
    public ReadOnlySpan<byte> Value(int tag)
    {
        if (!IsValid)
        {
            return [];
        }

        // BigTIFF widens offsets and counts to 8 bytes.
        var (wide, countSize) = Read(data, 2, 2) == 43 ? (8, 8) : (4, 2);
        long directory = Read(data, wide, wide), entry = directory + countSize;
        for (long left = Read(data, directory, countSize); left > 0 && entry < data.Length; left--, entry += 4 + (2 * wide))
        {
            if (Read(data, entry, 2) == tag)
            {
                long length = Read(data, entry + 4, wide) * SizeOfType(Read(data, entry + 2, 2));
                long start = length <= wide ? entry + 4 + wide : Read(data, entry + 4 + wide, wide);
                return start + length <= data.Length ? data.Slice((int)start, (int)length) : [];
            }
        }

        return [];
    }

    private static int SizeOfType(long type) => type switch { 3 or 8 => 2, 4 or 9 or 11 => 4, 5 or 10 or 12 or 16 => 8, _ => 1 };

    private long Read(ReadOnlySpan<byte> from, long offset, int size)
    {
        ulong value = 0;
        for (int i = 0; i < size && offset + size <= from.Length; i++)
        {
            value = (value << 8) | from[(int)offset + (data[0] == 'M' ? i : size - 1 - i)];
        }

        return (long)Math.Min(value, int.MaxValue);
    }
}
