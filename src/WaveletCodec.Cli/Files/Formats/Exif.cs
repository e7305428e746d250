namespace WaveletCodec.Cli.Files.Formats;

/// <summary>The little of EXIF that the tool must understand.</summary>
internal static class Exif
{
    public const int Upright = 1;

    private const int OrientationTag = 274, TextType = 2, ShortType = 3;

    // Document name, description, make, model, orientation, date, artist and copyright, in the order that TIFF demands.
    private static ReadOnlySpan<int> DescriptiveTags => [269, 270, 271, 272, OrientationTag, 306, 315, 33432];

    /// <summary>How the stored pixels must be mirrored and turned for display, 1 to 8.</summary>
    public static int Orientation(ImageMetadata metadata) => Orientation(new TiffDirectory(metadata.Exif.Span));

    /// <summary>Mirrors and turns the pixels as their orientation says, for an image that is to lose its EXIF.</summary>
    public static PixelView TurnUpright(PixelView image)
    {
        int orientation = Orientation(image.Metadata), size = image.Layout.BytesPerPixel;
        var (swapsAxes, mirrorsColumns, mirrorsRows) = (orientation >= 5, orientation is 2 or 3 or 7 or 8, orientation is 3 or 4 or 6 or 7);
        var (width, height) = swapsAxes ? (image.Height, image.Width) : (image.Width, image.Height);
        byte[] pixels = Bands.AllocateWhole(new(width, height, image.Layout));
        var stored = image.Pixels.Span;
        for (int y = 0, at = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++, at += size)
            {
                var (column, row) = swapsAxes ? (y, x) : (x, y);
                (column, row) = (mirrorsColumns ? image.Width - 1 - column : column, mirrorsRows ? image.Height - 1 - row : row);
                stored.Slice((row * image.Stride) + (column * size), size).CopyTo(pixels.AsSpan(at));
            }
        }

        var resolution = swapsAxes && image.Metadata.Resolution is var (across, down, unit) ? new(down, across, unit) : image.Metadata.Resolution;
        return new(pixels, width, height, image.Layout) { Metadata = image.Metadata with { Exif = default, Resolution = resolution } };
    }

    /// <summary>An EXIF block with a TIFF page's descriptive tags, or nothing if it has none.</summary>
    public static byte[] FromTags(TiffDirectory page)
    {
        var entries = new List<(int Tag, byte[] Value)>();
        foreach (int tag in DescriptiveTags)
        {
            byte[] value = tag != OrientationTag ? page.Value(tag).ToArray() : Orientation(page) is not Upright and var turn ? [(byte)turn, 0] : [];
            if (value.Length > 0)
            {
                entries.Add((tag, value));
            }
        }

        return entries.Count == 0 ? [] : Assemble(entries);
    }

    private static int Orientation(TiffDirectory tags) => tags.Number(OrientationTag) is >= 1 and <= 8 and var value ? (int)value : Upright;

    private static byte[] Assemble(List<(int Tag, byte[] Value)> entries)
    {
        using var block = new MemoryStream();
        using var writer = new BinaryWriter(block);
        var longValues = new List<byte>();
        int endOfDirectory = 14 + (12 * entries.Count);
        writer.Write("II*\0\b\0\0\0"u8);
        writer.Write((ushort)entries.Count);
        foreach (var (tag, value) in entries)
        {
            writer.Write((ushort)tag);
            writer.Write((ushort)(tag == OrientationTag ? ShortType : TextType));
            writer.Write(tag == OrientationTag ? 1 : value.Length);
            if (value.Length <= 4)
            {
                writer.Write([.. value, .. new byte[4 - value.Length]]);
            }
            else
            {
                writer.Write(endOfDirectory + longValues.Count);
                longValues.AddRange([.. value, .. new byte[value.Length % 2]]);
            }
        }

        writer.Write(0);
        writer.Write([.. longValues]);
        return block.ToArray();
    }
}
