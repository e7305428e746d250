namespace WaveletCodec.Files.Support;

/// <summary>Numbers in a file's byte order.</summary>
internal static class ByteOrder
{
    /// <summary>Converts numbers of <paramref name="size"/> bytes between a file's order and the processor's, either way.</summary>
    public static void Convert(Span<byte> numbers, int size, bool isBigEndian)
    {
        if (isBigEndian == BitConverter.IsLittleEndian)
        {
            Reverse(numbers, size);
        }
    }

    public static void Reverse(Span<byte> numbers, int size)
    {
        switch (size)
        {
            case 2:
                BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, ushort>(numbers), MemoryMarshal.Cast<byte, ushort>(numbers));
                break;
            case 4:
                BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, uint>(numbers), MemoryMarshal.Cast<byte, uint>(numbers));
                break;
            case 8:
                BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, ulong>(numbers), MemoryMarshal.Cast<byte, ulong>(numbers));
                break;
        }
    }

    /// <summary>The unsigned number that all of these bytes make.</summary>
    public static long Read(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        long value = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            value = (value << 8) | bytes[isBigEndian ? i : bytes.Length - 1 - i];
        }

        return value;
    }

    public static long Big(ReadOnlySpan<byte> bytes) => Read(bytes, isBigEndian: true);

    public static long Little(ReadOnlySpan<byte> bytes) => Read(bytes, isBigEndian: false);

    public static byte[] Big(long value, int size) => [.. Little(value, size).Reverse()];

    public static byte[] Little(long value, int size) => [.. Enumerable.Range(0, size).Select(at => (byte)(value >> (8 * at)))];
}
