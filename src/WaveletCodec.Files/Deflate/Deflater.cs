using System.IO.Compression;

namespace WaveletCodec.Files.Deflate;

/// <summary>
/// Compresses parts of a zlib stream that end on a byte and refer to nothing before them, so that threads can make them apart.
/// In filtered photographs a search for repeats finds little besides runs and takes most of the time, so it is made only where a trial shows a clear gain.
/// </summary>
internal sealed class Deflater
{
    private const int TrialBytes = 8 << 10, SearchLevel = 4;

    private readonly HuffmanBlocks huffman = new();
    private byte[] buffer = [];
    private int length;

    public static ReadOnlySpan<byte> Beginning => [0x78, 0x5E];

    public Span<byte> Written => buffer.AsSpan(0, length);

    /// <summary>An empty last block, and the checksum.</summary>
    public static byte[] Ending(uint checksum) => [3, 0, .. ByteOrder.Big(checksum, 4)];

    public void Clear() => length = 0;

    /// <summary>Adds bytes as they are.</summary>
    public void AddBare(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Room(bytes.Length));
        length += bytes.Length;
    }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        int room = HuffmanBlocks.MostBytes(bytes.Length);
        var destination = Room(room);
        length += GainsFromSearch(bytes, destination) ? Search(bytes, room) : huffman.Write(bytes, destination);
    }

    private bool GainsFromSearch(ReadOnlySpan<byte> bytes, Span<byte> scratch)
    {
        if (bytes.Length <= 4 * TrialBytes)
        {
            return true;
        }

        // Drawings repeat over distances that a trial cannot see, and the search is quick in their flat areas.
        var trial = bytes.Slice(bytes.Length / 2, TrialBytes);
        return HuffmanBlocks.IsMostlyRuns(bytes) || Search(trial, scratch.Length) < 0.85 * huffman.Write(trial, scratch);
    }

    private int Search(ReadOnlySpan<byte> bytes, int room)
    {
        using var destination = new MemoryStream(buffer, length, room);
        using var stream = new DeflateStream(destination, new ZLibCompressionOptions { CompressionLevel = SearchLevel }, leaveOpen: true);
        stream.Write(bytes);

        // The last block, which disposing adds, is not counted.
        stream.Flush();
        return (int)destination.Position;
    }

    private Span<byte> Room(int bytes)
    {
        if (buffer.Length - length < bytes)
        {
            byte[] larger = GC.AllocateUninitializedArray<byte>(length + bytes + 64);
            Written.CopyTo(larger);
            buffer = larger;
        }

        return buffer.AsSpan(length, bytes);
    }
}
