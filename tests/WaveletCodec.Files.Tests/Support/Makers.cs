using System.IO.Compression;
using System.IO.Hashing;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;

namespace WaveletCodec.Files.Tests.Support;

/// <summary>Makes files, and parts of files, with no help from the product.</summary>
internal static class Makers
{
    public static byte[] Zlib(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>One stored block (RFC 8878, section 3.1.1).</summary>
    public static byte[] Zstandard(byte[] bytes) => [0x28, 0xB5, 0x2F, 0xFD, 0xA0, .. Little(bytes.Length), .. Little((bytes.Length << 3) | 1, 3), .. bytes];

    /// <summary>An .xz stream of one stored chunk of fewer than 100 bytes. As libtiff's do, it has the delta filter and asks for a huge dictionary.</summary>
    public static byte[] Xz(byte[] bytes, int distance = 1)
    {
        byte[] differences = [.. bytes.Select((value, at) => (byte)(value - (at < distance ? 0 : bytes[at - distance])))];
        byte[] block = [.. Summed([2, 1, 3, 1, (byte)(distance - 1), 0x21, 1, 38]), 1, .. Big(bytes.Length - 1, 2), .. differences, 0], footer = [1, 0, 0, 0, 0, 1];
        return
        [
            0xFD, .. "7zXZ\0"u8, .. Summed([0, 1]), .. block, .. new byte[-block.Length & 3], .. Crc32.Hash(bytes),
            .. Summed([0, 1, (byte)(block.Length + 4), (byte)bytes.Length]), .. Crc32.Hash(footer), .. footer, .. "YZ"u8,
        ];

        static byte[] Summed(byte[] part) => [.. part, .. Crc32.Hash(part)];
    }

    public static byte[] Chunk(string type, ReadOnlySpan<byte> content) =>
        [.. Big(content.Length), .. Bytes(type), .. content, .. Big(Crc32.HashToUInt32([.. Bytes(type), .. content]))];

    /// <summary>The rows have their filters' numbers in front. Further chunks stand before the pixels.</summary>
    public static byte[] Png(int width, int height, int bits, int colorType, byte[] rows, params byte[][] chunks) =>
    [
        .. Bytes("\x89PNG\r\n\x1A\n"), .. Chunk("IHDR", [.. Big(width), .. Big(height), (byte)bits, (byte)colorType, 0, 0, 0]),
        .. chunks.SelectMany(chunk => chunk), .. Chunk("IDAT", Zlib(rows)), .. Chunk("IEND", []),
    ];

    /// <summary>Three by two grey pixels.</summary>
    public static byte[] Png(params byte[][] chunks) => Png(3, 2, 8, 0, [0, 1, 2, 3, 0, 4, 5, 6], chunks);

    public static byte[] Segment(int marker, ReadOnlySpan<byte> content) => [0xFF, (byte)marker, .. Big(content.Length + 2, 2), .. content];

    /// <summary>48 by 32 pixels, with the Huffman tables that the standard suggests.</summary>
    public static byte[] Jpeg(params byte[][] segments)
    {
        byte[] file = Waves(PixelLayout.Rgb8, 48, 32).As<Rgb24>().Saved(new JpegEncoder { Quality = 90 });
        return [.. file[..2], .. segments.SelectMany(segment => segment), .. file[2..]];
    }

    public static byte[] Riff(params (string Type, byte[] Content)[] chunks)
    {
        byte[] body = [.. chunks.SelectMany<(string Type, byte[] Content), byte>(chunk =>
            [.. Bytes(chunk.Type), .. Little(chunk.Content.Length), .. chunk.Content, .. new byte[chunk.Content.Length % 2]])];
        return [.. "RIFF"u8, .. Little(4 + body.Length), .. "WEBP"u8, .. body];
    }

    /// <summary>The content of a plain WebP file's only chunk.</summary>
    public static byte[] WebpPicture(byte[] file) => file[20..(20 + BitConverter.ToInt32(file, 16))];

    /// <summary>Four by two pixels of 8 bits, and a palette of two greys.</summary>
    public static byte[] Bmp(byte[] pixels, bool hasRuns = false, int pixelsAt = 62) =>
    [
        .. "BM"u8, .. Little(62 + pixels.Length, 8), .. Little(pixelsAt), .. Little(40), .. Little(4), .. Little(2), 1, 0, 8, 0, .. Little(hasRuns ? 1 : 0),
        .. Little(pixels.Length), .. new byte[8], .. Little(2, 8), 10, 10, 10, 0, 20, 20, 20, 0, .. pixels,
    ];

    /// <summary>A row of four pixels and a palette of two greys. Each index follows a code that clears the table, so codes keep to four bits.</summary>
    public static byte[] Gif(byte[] indices, params byte[] extension) =>
    [
        .. "GIF89a"u8, 4, 0, 1, 0, 0x80, 0, 0, 10, 10, 10, 20, 20, 20, .. extension, (byte)',', 0, 0, 0, 0, 4, 0, 1, 0, 0,
        3, (byte)(indices.Length + 1), .. indices.Select(index => (byte)(8 | (index << 4))), 9, 0, (byte)';',
    ];

    public static byte[] Npy(string type, string shape, ReadOnlySpan<byte> elements, bool isColumnMajor = false) =>
        [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Bytes($"{{'descr': '{type}', 'fortran_order': {isColumnMajor}, 'shape': ({shape}), }}".PadRight(117) + '\n'), .. elements];

    public static byte[] Profile(string space) => [0, 0, 0, 132, .. new byte[8], .. Bytes($"mntr{space}XYZ "), .. new byte[12], .. "acsp"u8, .. new byte[92]];

    public static byte[] Exif(int orientation) => new TiffMaker { [274] = orientation }.ToFile(isBigEndian: true);
}
