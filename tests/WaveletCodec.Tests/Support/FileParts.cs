using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;

namespace WaveletCodec.Tests.Support;

/// <summary>A file taken apart, to be changed and put together again with valid checksums.</summary>
internal sealed record FileParts(Header Header, byte[][] Pixels)
{
    public FileParts(WaveletCoding coding, byte[][] pixels)
        : this(new Header(coding), pixels)
    {
    }

    /// <summary>The wavelet's picture. Setting it makes that the whole image, or under ranges its size.</summary>
    public WaveletCoding Coding
    {
        get => Header.Wavelet;
        init => Header = Header with { Width = value.Width, Height = value.Height, Layout = Header.Ranges is null ? value.Layout : Header.Layout, Wavelet = value };
    }

    public (int Type, byte[] Payload)[] Leading { get; init; } = [];

    public (int Type, byte[] Payload)[] Trailing { get; init; } = [];

    /// <summary>Changes the header's bytes between its length and its checksum.</summary>
    public Func<byte[], byte[]> EditBody { get; init; } = body => body;

    public static FileParts Of(byte[] file)
    {
        var (start, length) = Body(file);
        var (header, directory) = HeaderFormat.Parse(file[HeaderFormat.Signature.Length], file.AsSpan(start, length), Limits.Default);
        int next = HeaderLength(file);
        (int, byte[])[] leading = [.. directory.Leading.Select(chunk => (chunk.Type, Take(chunk.Length)))];
        return new(header, [.. directory.Pixels.Select(Take)]) { Leading = leading };

        byte[] Take(int size)
        {
            byte[] payload = file[next..(next + size)];
            next += (int)Checksum.StoredLength(size);
            return payload;
        }
    }

    public static int HeaderLength(byte[] file) => Body(file).Start + Body(file).Length + Checksum.Size;

    /// <summary>Where a pixel chunk starts in the file.</summary>
    public int Position(int chunk) => ToFile().Length - (int)Pixels[chunk..].Concat(Trailing.Select(extra => extra.Payload)).Sum(payload => Checksum.StoredLength(payload.Length));

    public byte[] ToFile()
    {
        byte[] header = HeaderFormat.Write(Header, new(Directory(Leading), [.. Pixels.Select(payload => payload.Length)], Directory(Trailing)));
        var (start, length) = Body(header);
        byte[] body = EditBody(header[start..(start + length)]);
        using var frame = new MemoryStream();
        using var writer = new BinaryWriter(frame);
        writer.Write(header.AsSpan(0, HeaderFormat.Signature.Length + 1));
        writer.Write7BitEncodedInt(body.Length);
        writer.Write(body);
        byte[][] parts = [frame.ToArray(), .. Leading.Select(extra => extra.Payload), .. Pixels, .. Trailing.Select(extra => extra.Payload)];
        return [.. parts.Where(part => part.Length > 0).SelectMany(WithChecksum)];

        static ExtraChunk[] Directory((int Type, byte[] Payload)[] extras) => [.. extras.Select(extra => new ExtraChunk(extra.Type, extra.Payload.Length))];
    }

    private static byte[] WithChecksum(byte[] payload)
    {
        byte[] stored = [.. payload, 0, 0, 0, 0];
        Checksum.Write(payload, stored.AsSpan(payload.Length));
        return stored;
    }

    private static (int Start, int Length) Body(byte[] file)
    {
        var fields = new FieldReader(file.AsSpan(HeaderFormat.Signature.Length + 1));
        int length = fields.Number("header length");
        return (file.Length - fields.Rest.Length, length);
    }
}
