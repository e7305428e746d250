namespace WaveletCodec.Cli.Files.Formats;

/// <summary>The first directory of a TIFF, BigTIFF or EXIF block. Whatever lies outside the data reads as absent.</summary>
internal readonly ref struct TiffDirectory(ReadOnlySpan<byte> data)
{
    private readonly ReadOnlySpan<byte> data = data;

    public bool IsValid => data is [(byte)'I', (byte)'I', 42 or 43, 0, _, _, _, _, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, _, _, _, _, ..];

    public bool HasNextPage => Read(data, EndOfEntries, OffsetBytes) != 0;

    // BigTIFF widens offsets and counts to 8 bytes.
    private int OffsetBytes => Read(data, 2, 2) == 43 ? 8 : 4;

    private int CountBytes => OffsetBytes == 8 ? 8 : 2;

    private int EntryBytes => 4 + (2 * OffsetBytes);

    private long FirstEntry => Read(data, OffsetBytes, OffsetBytes) + CountBytes;

    private long EndOfEntries => FirstEntry + (Read(data, FirstEntry - CountBytes, CountBytes) * EntryBytes);

    /// <summary>The first value of a tag of whole numbers.</summary>
    public long? Number(int tag) => Value(tag, out int size) is { IsEmpty: false } value ? Read(value, 0, size) : null;

    /// <summary>The first value of a tag of fractions, or 0.</summary>
    public double Fraction(int tag) => Value(tag) is { Length: >= 8 } value ? (double)Read(value, 0, 4) / Read(value, 4, 4) : 0;

    /// <summary>A tag's bytes as they are stored.</summary>
    public ReadOnlySpan<byte> Value(int tag) => Value(tag, out _);

    /// <summary>Where a tag's entry starts, or -1.</summary>
    public long Find(int tag)
    {
        for (long entry = FirstEntry, end = IsValid ? Math.Min(EndOfEntries, data.Length) : 0; entry < end; entry += EntryBytes)
        {
            if (Read(data, entry, 2) == tag)
            {
                return entry;
            }
        }

        return -1;
    }

    private ReadOnlySpan<byte> Value(int tag, out int size)
    {
        if (Find(tag) is not (>= 0 and var entry))
        {
            size = 0;
            return [];
        }

        int wide = OffsetBytes;
        size = SizeOfType(Read(data, entry + 2, 2));
        long length = Read(data, entry + 4, wide) * size;
        long start = length <= wide ? entry + 4 + wide : Read(data, entry + 4 + wide, wide);
        return start + length <= data.Length ? data.Slice((int)start, (int)length) : [];
    }

    private static int SizeOfType(long type) => type switch { 3 or 8 => 2, 4 or 9 or 11 => 4, 5 or 10 or 12 or 16 => 8, _ => 1 };

    private long Read(ReadOnlySpan<byte> from, long offset, int size)
    {
        ulong value = 0;
        for (int i = 0; i < size && offset + size <= from.Length; i++)
        {
            value = (value << 8) | from[(int)offset + (data[0] == 'M' ? i : size - 1 - i)];
        }

        return (long)Math.Min(value, uint.MaxValue);
    }
}
