namespace WaveletCodec.Files.Formats.Jpeg2000;

/// <summary>GeoJP2: a map's GeoTIFF tags travel in a UUID box, as a TIFF file of one pixel.</summary>
internal static class GeoBox
{
    private const string Boxes = "jp2:uuid";

    private static readonly int[] GeoTags = [Tag.PixelScale, Tag.TiePoints, Tag.Transformation, Tag.GeoKeys, Tag.GeoKeys + 1, Tag.GeoKeys + 2, Tag.RationalPolynomials];

    private static ReadOnlySpan<byte> Id => [0xB1, 0x4B, 0xF8, 0xBD, 0x08, 0x3D, 0x4B, 0x43, 0xA5, 0xAE, 0x8C, 0xD7, 0xD5, 0xA6, 0xCE, 0x03];

    /// <summary>Turns the box into tags. One that is damaged, or that holds anything else, stays as it is.</summary>
    public static ImageMetadata Unpack(ImageMetadata metadata)
    {
        var boxes = metadata.Blocks(Boxes);
        int index = boxes.FindIndex(box => box.Span.StartsWith(Id));
        if (index < 0 || Exif.Read(boxes[index][Id.Length..]) is not { Unreadable: [], Children.Count: 0 } tags || !tags.Fields.Keys.All(tag => Tag.IsStorage(tag) || GeoTags.Contains(tag)))
        {
            return metadata;
        }

        boxes.RemoveAt(index);
        return GeoTags.Aggregate(metadata.WithBlocks(Boxes, boxes), (all, tag) => all.WithTiffField(tag, tags[tag]));
    }

    public static ImageMetadata Pack(ImageMetadata metadata)
    {
        var tags = new TagDirectory();
        foreach (int tag in GeoTags)
        {
            tags[tag] = metadata.TiffField(tag);
            metadata = tags[tag] is null ? metadata : metadata.WithTiffField(tag, null);
        }

        if (tags.Fields.Count == 0)
        {
            return metadata;
        }

        foreach (int tag in (ReadOnlySpan<int>)[Tag.Width, Tag.Height, Tag.Compression, Tag.Photometric, Tag.SamplesPerPixel, Tag.RowsPerStrip, Tag.StripLengths])
        {
            tags[tag] = Field.Shorts(1);
        }

        (tags[Tag.BitsPerSample], tags[Tag.StripOffsets]) = (Field.Shorts(8), Field.Longs(TagWriter.HeaderBytes));
        return metadata.WithBlocks(Boxes, [(byte[])[.. Id, .. TagWriter.SmallFile(tags, [0])], .. metadata.Blocks(Boxes)]);
    }
}
