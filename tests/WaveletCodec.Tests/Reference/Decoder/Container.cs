using static WaveletCodec.Tests.Reference.FieldReader;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 2: a file's parts. A chunk that is missing or fails its checksum is null.</summary>
internal sealed class Container
{
    public Container(byte[] file)
    {
        var fields = new FieldReader(file);
        Require(fields.Bytes(5) is [0x89, 0x57, 0x56, 0x4C, 1], "signature and version");
        byte[] header = fields.Bytes(fields.Number("header length", 1, 1 << 28));
        Require(Crc32(file.AsSpan(0, fields.Position)) == fields.Checksum(), "the header's checksum");

        Header = new Header(new FieldReader(header));
        Metadata = [.. Header.LeadingChunks.Select(chunk => (chunk.Type, ReadChunk(fields, chunk.Length)))];
        PixelChunks = [.. Header.PixelChunkLengths.Select(length => ReadChunk(fields, length))];
    }

    public Header Header { get; }

    public (int Type, byte[]? Payload)[] Metadata { get; }

    public byte[]?[] PixelChunks { get; }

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
