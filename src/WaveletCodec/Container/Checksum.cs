using System.Buffers.Binary;
using System.IO.Hashing;

namespace WaveletCodec.Container;

/// <summary>The CRC-32 that follows the header and each chunk. An empty chunk has none.</summary>
internal static class Checksum
{
    public const int Size = sizeof(uint);

    public static long StoredLength(int payload) => payload == 0 ? 0 : (long)payload + Size;

    public static void Write(ReadOnlySpan<byte> payload, Span<byte> destination) =>
        BinaryPrimitives.WriteUInt32LittleEndian(destination, Crc32.HashToUInt32(payload));

    public static bool Matches(uint computed, ReadOnlySpan<byte> stored) => computed == BinaryPrimitives.ReadUInt32LittleEndian(stored);
}
