namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>Turns a page's tags into metadata, and back. A tag that is not understood is carried as it is.</summary>
internal static class TiffMetadata
{
    private const int NoUnit = 1, PerInch = 2, PerCentimeter = 3, PageOfMany = 2;

    // What other formats know as EXIF: document name, description, make, model, orientation, software, date, artist and copyright.
    private static readonly int[] Descriptive = [269, Tag.Description, 271, 272, Tag.Orientation, 305, 306, 315, 33432];

    // Extremes, response curves, inks and the no-data value, which speak of the samples as they were stored.
    private static readonly int[] AboutSamples = [280, 281, 291, 301, 333, 334, 336, 340, 341, Tag.NoData];

    public static ImageMetadata Read(TagDirectory tags, bool isConverted, FileWork work)
    {
        var others = tags.Fields.Where(entry => !Tag.IsStorage(entry.Key) && !(isConverted && entry.Key is Tag.ColorMap or Tag.InkSet)).ToDictionary();
        KeepWithinLimit(others, tags.Children.Values.Sum(Size), work);
        NameUnreadable(tags, work);
        Exif.WarnOfMovedMakerNote(tags, work);
        var exif = new TagDirectory { IsBigEndian = tags.IsBigEndian };
        var metadata = new ImageMetadata
        {
            IccProfile = Take(Tag.IccProfile)?.Bytes,
            Xmp = Take(Tag.Xmp)?.Bytes,
            Resolution = ReadResolution(Take(Tag.XResolution), Take(Tag.YResolution), Take(Tag.ResolutionUnit)),
        };
        metadata = Take(Tag.Photoshop) is { } resources ? Iptc.WithResources(metadata, resources.Bytes) : metadata;

        // Photoshop declares the records as 32-bit numbers, and stores them unswapped all the same.
        metadata = Take(Tag.Iptc) is { Length: > 0 } records ? metadata.With(Iptc.RecordsName, Unswapped(records)) : metadata;
        foreach (var (tag, field) in others)
        {
            if (Tag.PointsElsewhere(tag) || field.Type is FieldType.Directory or FieldType.Directory8 || (isConverted && AboutSamples.Contains(tag)))
            {
                work.LeaveOut($"TIFF tag {tag}");
            }
            else if (!IsTheDefault(tags, tag))
            {
                (exif[tag], metadata) = Descriptive.Contains(tag) ? (field, metadata) : (null, metadata.WithTiffField(tag, field));
            }
        }

        foreach (var (tag, child) in tags.Children)
        {
            exif.Children[tag] = child;
        }

        return exif.Fields.Count + exif.Children.Count == 0 ? metadata : metadata with { Exif = TagWriter.SmallFile(exif) };

        Field? Take(int tag) => others.Remove(tag, out var field) ? field : null;
    }

    /// <summary>Every tag but those of storage.</summary>
    public static TagDirectory Write(PendingMetadata metadata, FileWork work)
    {
        var tags = Exif.Read(metadata.TakeExif()) ?? new();
        NameUnreadable(tags, work);
        Exif.WarnOfMovedMakerNote(tags, work);
        if (tags.Next != 0)
        {
            work.LeaveOut("the EXIF thumbnail", "TIFF cannot hold it");
        }

        foreach (int tag in tags.Fields.Keys.Where(tag => !CanBeGiven(tag)).ToArray())
        {
            tags[tag] = null;
            if (!Tag.IsStorage(tag))
            {
                work.LeaveOut($"EXIF tag {tag}");
            }
        }

        foreach (int tag in metadata.Kinds.Select(kind => Extras.NumberAfter(Extras.TiffPrefix, kind)).OfType<int>().Where(CanBeGiven))
        {
            tags[tag] = metadata.SamplesChanged && AboutSamples.Contains(tag) ? null : metadata.TakeTiffField(tag);
        }

        tags[Tag.SubfileType] = metadata.Given.TiffNumber(Tag.SubfileType) == PageOfMany ? Field.Longs(PageOfMany) : null;
        if (metadata.Left.Resolution is { } given && Densities.Stated(given.Horizontal, given.Vertical, given.Unit) is not null)
        {
            var (across, down, unit) = metadata.TakeResolution()!.Value.In(given.Unit == ResolutionUnit.Meter ? ResolutionUnit.Centimeter : given.Unit);
            (tags[Tag.XResolution], tags[Tag.YResolution]) = (Field.Fraction(across), Field.Fraction(down));
            tags[Tag.ResolutionUnit] = Field.Shorts(unit switch { ResolutionUnit.None => NoUnit, ResolutionUnit.Inch => PerInch, _ => PerCentimeter });
        }

        Put(Tag.IccProfile, FieldType.Undefined, metadata.TakeProfile());
        Put(Tag.Xmp, FieldType.Byte, metadata.TakeXmp());
        Put(Tag.Iptc, FieldType.Undefined, Iptc.Records(metadata.Given));
        Put(Tag.Photoshop, FieldType.Byte, Iptc.Resources(metadata.Given));
        metadata.Take(Iptc.RecordsName);
        if (metadata.Left.Blocks(Iptc.ResourcesName).All(segment => segment.Span.StartsWith(Iptc.Signature)))
        {
            metadata.Take(Iptc.ResourcesName);
        }

        return tags;

        void Put(int tag, FieldType type, ReadOnlyMemory<byte> bytes) => tags[tag] = bytes.IsEmpty ? tags[tag] : new(type, bytes.ToArray());
    }

    /// <summary>Whether a tag is carried whose bytes may be numbers in the file's order, as ImageJ's labels and Photoshop's layers are.</summary>
    public static bool DependsOnOrder(TagDirectory tags) => tags.Fields.Any(entry =>
        entry is { Key: not (Tag.Xmp or Tag.IccProfile or Tag.Iptc or Tag.Photoshop), Value: { Type: FieldType.Byte or FieldType.Undefined, Count: > 1 } } && CanBeGiven(entry.Key));

    // Photoshop's layers can be larger than the picture, and should not keep it from being read.
    private static void KeepWithinLimit(Dictionary<int, Field> fields, long exifBytes, FileWork work)
    {
        const long BytesForName = 32;
        work.CheckMetadata(exifBytes);
        long excess = exifBytes + fields.Values.Sum(field => field.Length + BytesForName) - work.Limits.MaxMetadataBytes;
        foreach (var (tag, field) in fields.OrderByDescending(entry => entry.Value.Length).TakeWhile(_ => excess > 0))
        {
            work.LeaveOut($"TIFF tag {tag}", "it is over the limit for metadata");
            fields.Remove(tag);
            excess -= field.Length + BytesForName;
        }
    }

    private static bool CanBeGiven(int tag) => !Tag.IsStorage(tag) && !Tag.PointsElsewhere(tag) && tag is not (Tag.Exif or Tag.Gps);

    // An upright, whole picture, and "page 1 of 1".
    private static bool IsTheDefault(TagDirectory tags, int tag) => tag switch
    {
        Tag.Orientation => tags.Number(tag) == Exif.Upright,
        Tag.SubfileType => tags.Number(tag) != PageOfMany,
        Tag.PageNumber => tags[tag]!.Integers is [0, 1],
        _ => false,
    };

    private static Resolution? ReadResolution(Field? across, Field? down, Field? unit) => (across ?? down, down ?? across) is ({ Count: > 0 } first, { Count: > 0 } second)
        ? Densities.Stated(first.Real(0), second.Real(0), unit?.Integers switch
        {
            [NoUnit] => ResolutionUnit.None,
            [PerCentimeter] => ResolutionUnit.Centimeter,
            null or [PerInch] => ResolutionUnit.Inch,
            _ => ResolutionUnit.None,
        })
        : null;

    private static byte[] Unswapped(Field records)
    {
        const byte RecordMark = 0x1C;
        byte[] bytes = [.. records.Bytes];
        ByteOrder.Reverse(bytes, bytes is [not RecordMark, _, _, RecordMark, ..] ? Field.WordSizeOf(records.Type) : 1);
        return bytes;
    }

    private static long Size(TagDirectory tags) => tags.Fields.Values.Sum(field => (long)field.Length) + tags.Children.Values.Sum(Size);

    private static void NameUnreadable(TagDirectory tags, FileWork work)
    {
        tags.Unreadable.ForEach(tag => work.LeaveOutDamaged($"TIFF or EXIF tag {tag}"));
        foreach (var child in tags.Children.Values)
        {
            NameUnreadable(child, work);
        }
    }
}
