namespace WaveletCodec.Files.Tags;

/// <summary>One directory of a TIFF file or an EXIF block.</summary>
internal sealed class TagDirectory
{
    public Dictionary<int, Field> Fields { get; } = [];

    /// <summary>The EXIF, GPS and interoperability directories that it points to, by their tags.</summary>
    public Dictionary<int, TagDirectory> Children { get; } = [];

    /// <summary>Tags that are repeated, are of an unknown type, or point outside the file.</summary>
    public List<int> Unreadable { get; } = [];

    /// <summary>The order of its file. That matters to fields of bytes, which may hold numbers of their own.</summary>
    public bool IsBigEndian { get; init; }

    /// <summary>Where it starts in its file.</summary>
    public long Offset { get; init; }

    /// <summary>The offset of the next directory, or 0.</summary>
    public long Next { get; set; }

    /// <summary>Where that offset lies.</summary>
    public long NextAt { get; set; }

    /// <summary>Null stands for a tag that is absent.</summary>
    public Field? this[int tag]
    {
        get => Fields.GetValueOrDefault(tag);
        set
        {
            Fields.Remove(tag);
            if (value is not null)
            {
                Fields.Add(tag, value);
            }
        }
    }

    /// <summary>The first value of a tag of whole numbers.</summary>
    public long? Number(int tag) => this[tag] is { Count: > 0 } field ? field.Integer(0) : null;
}
