namespace WaveletCodec.Files;

/// <summary>What concerns the other file of a conversion. Immutable, so one instance can serve many calls at once.</summary>
public sealed record ConversionOptions
{
    /// <summary>Whether all metadata is left out, without a warning. The pixels are first turned as their EXIF orientation says.</summary>
    public bool StripMetadata { get; init; }

    /// <summary>The only page to convert, counted from 0. By default all are, or the first if the output has room for no more.</summary>
    public int? Page
    {
        get;
        init => field = value is not < 0 ? value : throw new ArgumentOutOfRangeException(nameof(Page), value, "It must not be negative.");
    }

    /// <summary>Makes an encode write this kind of JPEG 2000 instead of <c>.wvl</c>.</summary>
    public Jpeg2000Format? Jpeg2000 { get; init; }

    /// <summary>The quality layers of JPEG 2000: how many to write (one by default), or to decode (all by default).</summary>
    public int? Layers
    {
        get;
        init => field = value is not < 1 ? value : throw new ArgumentOutOfRangeException(nameof(Layers), value, "It must be at least 1.");
    }

    /// <summary>From 1 to 100, for writing JPEG (95 by default) or WebP (lossless by default).</summary>
    public int? Quality
    {
        get;
        init => field = value is null or (>= 1 and <= 100) ? value : throw new ArgumentOutOfRangeException(nameof(Quality), value, "It must be from 1 to 100.");
    }
}
