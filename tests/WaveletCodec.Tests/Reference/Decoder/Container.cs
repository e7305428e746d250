using static WaveletCodec.Tests.Reference.FieldReader;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 2: a file's parts. A chunk that is missing or fails its checksum is null.</summary>
internal sealed class Container
{
    public Container(byte[] file)
    {
        var fields = new FieldReader(file);
        Require(fields.Bytes(5) is [0x89, 0x57, 0x56, 0x4C, 1 or 2], "signature and version");
        byte[] header = fields.Bytes(fields.Number("header length", 1, 1 << 28));
        Require(Crc32(file.AsSpan(0, fields.Position)) == fields.Checksum(), "the header's checksum");

        Header = new FileHeader(new FieldReader(header), version: file[4]);
        Metadata = [.. Header.LeadingChunks.Select(chunk => (chunk.Type, ReadChunk(fields, chunk.Length)))];
        PixelChunks = [.. Header.PixelChunkLengths.Select(length => ReadChunk(fields, length))];
        Array.ForEach([.. Header.TrailingChunks], chunk => ReadChunk(fields, chunk.Length));
        NextPage = (Header.Flags & 64) != 0 ? file[fields.Position..] : null;
    }

    /// <summary>Section 18: the bytes from the next page on, if there is one.</summary>
    public byte[]? NextPage { get; }

    public FileHeader Header { get; }

    public (int Type, byte[]? Payload)[] Metadata { get; }

    public byte[]?[] PixelChunks { get; }

    /// <summary>The pixel chunks of one of the four parts.</summary>
    public byte[]?[] Chunks(int part) => [.. PixelChunks.Skip(Header.ChunkCounts[..part].Sum()).Take(Header.ChunkCounts[part])];

    /// <summary>The tiles of a part of pixels that have something in them.</summary>
    public IEnumerable<(Area Tile, byte[] Chunk)> Tiles(int part, int side) =>
        from pair in Header.Tiles(side).Zip(Chunks(part)) where pair.Second is { Length: > 0 } select (pair.First, pair.Second!);

    private static byte[]? ReadChunk(FieldReader fields, int length)
    {
        if (length == 0)
        {
            return [];
        }

        byte[] payload = fields.Bytes(Math.Min(length, fields.Remaining));
        if (fields.Remaining < 4)
        {
            fields.Bytes(fields.Remaining);
            return null;
        }

        return Crc32(payload) == fields.Checksum() ? payload : null;
    }
}
