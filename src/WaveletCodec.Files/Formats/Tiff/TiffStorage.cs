namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>How a page's samples lie in the file, checked for sense. A segment is a strip or a tile (TIFF 6.0, sections 3 and 15).</summary>
internal sealed record TiffStorage
{
    public TiffStorage(TagDirectory tags, long fileLength, Limits limits)
    {
        Tags = tags;
        if (tags.Unreadable.Find(tag => tags[tag] is null && (Tag.IsStorage(tag) || tag == Tag.ColorMap)) is > 0 and var lost)
        {
            throw new InvalidDataException($"The TIFF file is cut or damaged: its tag {lost} cannot be read.");
        }

        (Width, Height, Channels) = (Positive(Tag.Width), Positive(Tag.Height), Positive(Tag.SamplesPerPixel, 1));
        limits.Check(Width, Height, Channels);
        if (tags.Number(Tag.Depth) > 1)
        {
            throw new NotSupportedException("It is a TIFF volume (ImageDepth), which cannot be read. Save it as a stack of pages.");
        }

        Bits = (int)Math.Clamp(OfAllChannels(Tag.BitsPerSample, "depths"), 0, byte.MaxValue);
        Kind = OfAllChannels(Tag.SampleFormat, "sample types") switch
        {
            0 or 1 or 4 => NumberKind.Unsigned,
            2 => NumberKind.Signed,
            3 => NumberKind.Float,
            _ => throw new NotSupportedException("It has complex samples, which .wvl does not hold. Save the two parts as channels or pages."),
        };
        Layout = Layouts.Holding(Channels, Kind, Bits);
        Compression = (TiffCompression)Positive(Tag.Compression, 1);
        Planes = tags.Number(Tag.Planar) == 2 ? Channels : 1;
        IsTiled = tags[Tag.TileWidth] is not null;
        (SegmentWidth, SegmentHeight) = IsTiled
            ? (Positive(Tag.TileWidth), Positive(Tag.TileHeight))
            : (Width, tags.Number(Tag.RowsPerStrip) is > 0 and var rows && rows < Height ? (int)rows : Height);
        limits.Check(SegmentWidth, Math.Min(SegmentHeight, Height), Channels);

        var (offsets, lengths) = Segments(tags);
        long needed = (long)Across * Down * Planes;
        if (offsets is null || offsets.Count < needed || lengths?.Count < needed)
        {
            throw new InvalidDataException($"The TIFF file is cut or damaged: it does not list the {needed} strips or tiles that its {Width}x{Height} pixels need.");
        }

        Offsets = offsets.Integers[..(int)needed];
        Lengths = lengths?.Integers[..(int)needed] ?? Array.ConvertAll(Offsets, offset =>
            Compression == TiffCompression.None ? (long)SegmentRowBytes * SegmentHeight : Math.Max(1, fileLength - offset));
        HasSurplus = lengths?.Integers.Skip((int)needed).Any(length => length > 0) ?? false;
    }

    public TagDirectory Tags { get; }

    public bool IsBigEndian => Tags.IsBigEndian;

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    public int Bits { get; }

    public NumberKind Kind { get; }

    /// <summary>What holds the samples, with no word on their meaning.</summary>
    public PixelLayout Layout { get; }

    public TiffCompression Compression { get; }

    /// <summary>1, or one for each channel.</summary>
    public int Planes { get; }

    public bool IsTiled { get; }

    public int SegmentWidth { get; }

    public int SegmentHeight { get; }

    public long[] Offsets { get; }

    /// <summary>0 for a segment that a sparse file leaves out.</summary>
    public long[] Lengths { get; }

    /// <summary>Whether more segments are listed than the picture has.</summary>
    public bool HasSurplus { get; }

    /// <summary>Added to every offset, for a later slice of a stack that has one directory.</summary>
    public long Shift { get; init; }

    public long Photometric => Tags.Number(Tag.Photometric) ?? (Fax is not null ? ColorModels.WhiteIsZero
        : Channels >= 3 ? ColorModels.Rgb : ColorModels.BlackIsZero);

    public FaxCoding? Fax => Compression switch
    {
        TiffCompression.Huffman => FaxCoding.WholeBytes,
        TiffCompression.Fax3 => Tags.Number(Tag.Fax3Options) % 2 == 1 ? FaxCoding.Group3Relative : FaxCoding.Group3,
        TiffCompression.Fax4 => FaxCoding.Group4,
        _ => null,
    };

    public int Across => ((Width - 1) / SegmentWidth) + 1;

    public int Down => ((Height - 1) / SegmentHeight) + 1;

    public int SegmentChannels => Channels / Planes;

    public int SegmentRowBytes => Samples.PackedBytes((long)SegmentWidth * SegmentChannels, Bits);

    /// <summary>Some writers leave the lengths out, or give 0 for their only strip.</summary>
    public static (Field? Offsets, Field? Lengths) Segments(TagDirectory tags)
    {
        var (offsets, lengths) = (tags[Tag.TileOffsets] ?? tags[Tag.StripOffsets], tags[Tag.TileLengths] ?? tags[Tag.StripLengths]);
        return (offsets, (offsets, lengths) is ({ Count: 1, Integers: [not 0] }, { Count: 1, Integers: [0] }) ? null : lengths);
    }

    public int IndexOf(int plane, int segmentRow, int column) => (((plane * Down) + segmentRow) * Across) + column;

    /// <summary>The rows of a segment that belong to the picture.</summary>
    public int RowsOf(int segmentRow) => (int)Math.Min(SegmentHeight, Height - ((long)segmentRow * SegmentHeight));

    private int Positive(int tag, int usual = 0) => (Tags.Number(tag) ?? usual) is > 0 and <= int.MaxValue and var value
        ? (int)value
        : throw new InvalidDataException($"The TIFF file is damaged: its tag {tag} is missing or impossible.");

    private long OfAllChannels(int tag, string what) => (Tags[tag]?.Integers ?? []).Take(Channels).Distinct().ToArray() switch
    {
        [] => 1,
        [var common] => common,
        _ => throw new NotSupportedException($"Its channels have different {what}, which cannot be read."),
    };
}

internal enum TiffCompression
{
    None = 1,
    Huffman = 2,
    Fax3 = 3,
    Fax4 = 4,
    Lzw = 5,
    Jpeg = 7,
    Deflate = 8,
    PackBits = 32773,
    OldDeflate = 32946,
    Lzma = 34925,
    OldZstandard = 34926,
    Zstandard = 50000,
}
