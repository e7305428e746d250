namespace WaveletCodec.Files.Metadata;

/// <summary>
/// The metadata that an output file has yet to take. A writer takes each item that it stores, and whatever is left is named
/// in a warning. So an item that a writer has never heard of cannot be lost in silence.
/// </summary>
internal sealed class PendingMetadata(ImageMetadata given)
{
    /// <summary>All of it, taken or not.</summary>
    public ImageMetadata Given { get; } = given;

    /// <summary>Whether the samples were moved to another range or given more channels, so that notes on their values no longer hold.</summary>
    public bool SamplesChanged { get; init; }

    public ImageMetadata Left { get; private set; } = given;

    /// <summary>The kinds of extra blocks that are left, in a fixed order.</summary>
    public string[] Kinds => [.. Left.Extras.Keys.Select(Extras.KindOf).Distinct().Order(StringComparer.Ordinal)];

    public ReadOnlyMemory<byte> TakeProfile() => Take(Left.IccProfile, Left with { IccProfile = default });

    public ReadOnlyMemory<byte> TakeExif() => Take(Left.Exif, Left with { Exif = default });

    public ReadOnlyMemory<byte> TakeXmp() => Take(Left.Xmp, Left with { Xmp = default });

    public double? TakeGamma() => Take(Left.Gamma, Left with { Gamma = null });

    public Resolution? TakeResolution() => Take(Left.Resolution, Left with { Resolution = null });

    public List<ReadOnlyMemory<byte>> Take(string kind) => Take(Left.Blocks(kind), Left.WithBlocks(kind, []));

    public Field? TakeTiffField(int tag) => Left.TiffField(tag) is { } field ? Take(field, Left.WithTiffField(tag, null)) : null;

    /// <summary>Takes what only tells how an earlier file stored these same pixels. It serves that format's writer, and no other misses it.</summary>
    public void TakeNotesOnStorage(PixelLayout layout)
    {
        TakeTiffField(Tag.BitsPerSample);
        TakeTiffField(Tag.SubfileType);
        Take(Extras.TiffOrder);
        Take(Extras.ArrayShapeName);
        if (ColorModels.IsDividedByAlpha(layout, Given))
        {
            TakeTiffField(Tag.ExtraSamples);
        }

        if (ColorModels.Of(layout, Given) == ColorModel.Grey || (layout.ColorCount == 3 && ColorModels.Of(layout, Given) == ColorModel.Rgb))
        {
            TakeTiffField(Tag.Photometric);
            Take(Extras.TupleType);
        }
    }

    public IEnumerable<string> NameWhatIsLeft()
    {
        (string Name, bool IsLeft)[] usual =
        [
            ("ICC profile", !Left.IccProfile.IsEmpty), ("EXIF", !Left.Exif.IsEmpty), ("XMP", !Left.Xmp.IsEmpty),
            ("gamma", Left.Gamma is not null), ("resolution", Left.Resolution is not null),
        ];
        return usual.Where(item => item.IsLeft).Select(item => item.Name).Concat(Kinds.Select(Describe));
    }

    private static string Describe(string kind) => (kind, Extras.NumberAfter(Extras.TiffPrefix, kind)) switch
    {
        (Iptc.RecordsName, _) => "IPTC",
        (Iptc.ResourcesName, _) => $"IPTC and Photoshop data ({kind})",
        (Extras.TupleType, _) or (_, Tag.Photometric or Tag.ExtraSamples) => $"the meaning of its channels ({kind})",
        (_, Tag.NoData) => $"the no-data value ({kind})",
        (_, Tag.PixelScale or Tag.TiePoints or Tag.Transformation or (>= Tag.GeoKeys and <= Tag.GeoKeys + 2)) => "GeoTIFF tags",
        _ => kind,
    };

    private T Take<T>(T item, ImageMetadata rest)
    {
        Left = rest;
        return item;
    }
}
