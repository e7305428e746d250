using System.Buffers.Binary;

namespace WaveletCodec.Jpeg2000.Tests.Support;

/// <summary>Joins and edits the encoder's codestreams, to make the kinds of file that only other encoders write.</summary>
internal static class Splices
{
    public const int Size = 0xFF51, CodingStyle = 0xFF52, StepSizes = 0xFF5C, StartOfTilePart = 0xFF90, StartOfData = 0xFF93;

    /// <summary>With this many levels, a tile whose corner is a multiple of <see cref="TileSide"/> is coded just as a picture of its own is.</summary>
    public const int Levels = 2, TileSide = 256;

    public static byte[] Big(long value, int size = 4) => [.. BitConverter.GetBytes(value).Take(size).Reverse()];

    public static byte[] Segment(int marker, params byte[] content) => [.. Big(marker, 2), .. Big(content.Length + 2, 2), .. content];

    public static byte[] Box(string type, params byte[] content) => [.. Big(content.Length + 8), .. type.Select(letter => (byte)letter), .. content];

    /// <summary>A JP2 file around a codestream, with these boxes in its header box.</summary>
    public static byte[] Boxed(byte[] codestream, params byte[][] header) =>
        [.. Box("jP  ", 13, 10, 0x87, 10), .. Box("ftyp", [.. "jp2 \0\0\0\0jp2 "u8]), .. Box("jp2h", [.. header.SelectMany(box => box)]), .. Box("jp2c", codestream)];

    public static byte[] ColorSpace(byte number) => Box("colr", 1, 0, 0, 0, 0, 0, number);

    /// <summary>Where a marker of the headers lies.</summary>
    public static int Find(this byte[] codestream, int marker)
    {
        int at = 2;
        for (; BinaryPrimitives.ReadUInt16BigEndian(codestream.AsSpan(at)) != marker; at += 2 + BinaryPrimitives.ReadUInt16BigEndian(codestream.AsSpan(at + 2)))
        {
        }

        return at;
    }

    /// <summary>Overwrites bytes of a marker segment, counted from the start of its content.</summary>
    public static byte[] With(this byte[] codestream, int marker, int offset, params byte[] bytes)
    {
        byte[] changed = [.. codestream];
        bytes.CopyTo(changed, codestream.Find(marker) + 4 + offset);
        return changed;
    }

    /// <summary>Adds marker segments at the end of the main header.</summary>
    public static byte[] Adding(this byte[] codestream, byte[] segments) => [.. MainHeader(codestream), .. segments, .. codestream[codestream.Find(StartOfTilePart)..]];

    /// <summary>Codes each tile by itself, with steps in its own header, and puts the last tile first. The picture may start at a tile's corner.</summary>
    public static byte[] Tiled(PixelView image, Jpeg2000Format format, EncodeOptions options, int origin = 0)
    {
        int across = (image.Width + TileSide - 1) / TileSide, down = (image.Height + TileSide - 1) / TileSide;
        byte[][] tiles = [.. Enumerable.Range(0, across * down).Select(index =>
        {
            (int x, int y) = (index % across * TileSide, index / across * TileSide);
            return Encode(image.Cropped(new(x, y, Math.Min(TileSide, image.Width - x), Math.Min(TileSide, image.Height - y))), format, options with { Levels = Levels });
        })];
        byte[] grid = [.. new[] { origin + image.Width, origin + image.Height, origin, origin, TileSide, TileSide, origin, origin }.SelectMany(value => Big(value))];
        return
        [
            .. MainHeader(tiles[0].With(Size, 2, grid)),
            .. tiles.Index().Reverse().SelectMany(tile => TilePart(tile.Index, MainHeader(tile.Item)[tile.Item.Find(StepSizes)..], Body(tile.Item))),
            0xFF, 0xD9,
        ];
    }

    /// <summary>Makes each grey picture a component, subsampled by as much as it is smaller than the first. Each has a tile-part of its own.</summary>
    public static byte[] Components(params PixelView[] planes)
    {
        const int ComponentQuantization = 0xFF5D, ByComponent = 4, ComponentsAt = 34;
        byte[][] coded = [.. planes.Select(plane => Encode(plane, options: Exact with { Levels = Levels }))];
        byte[] first = coded[0].With(CodingStyle, 1, ByComponent);
        byte[] formats = [.. planes.Zip(coded).SelectMany<(PixelView Plane, byte[] File), byte>(each =>
            [each.File[6 + ComponentsAt + 2], (byte)(planes[0].Width / each.Plane.Width), (byte)(planes[0].Height / each.Plane.Height)])];
        return
        [
            0xFF, 0x4F, .. Segment(Size, [.. first[6..(6 + ComponentsAt)], .. Big(planes.Length, 2), .. formats]), .. MainHeader(first)[first.Find(CodingStyle)..],
            .. coded.Index().SelectMany(each => Segment(ComponentQuantization, [(byte)each.Index, .. MainHeader(each.Item)[(each.Item.Find(StepSizes) + 4)..]])),
            .. coded.Index().SelectMany(each => TilePart(0, [], Body(each.Item), each.Index)),
            0xFF, 0xD9,
        ];
    }

    public static byte[] MainHeader(byte[] codestream) => codestream[..codestream.Find(StartOfTilePart)];

    public static byte[] Body(byte[] codestream) => codestream[(codestream.Find(StartOfData) + 2)..^2];

    public static byte[] TilePart(int tile, byte[] segments, byte[] packets, int part = 0) =>
        [.. Segment(StartOfTilePart, [.. Big(tile, 2), .. Big(14 + segments.Length + packets.Length), (byte)part, 0]), .. segments, .. Big(StartOfData, 2), .. packets];
}
