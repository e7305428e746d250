namespace WaveletCodec.Files;

/// <summary>What concerns the other file of a conversion. Immutable, so one instance can serve many calls at once.</summary>
public sealed record ConversionOptions
{
    /// <summary>Whether all metadata is left out, without a warning. The pixels are first turned as their EXIF orientation says.</summary>
    public bool StripMetadata { get; init; }

    /// <summary>From 1 to 100, for writing JPEG (95 by default) or WebP (lossless by default).</summary>
    public int? Quality
    {
        get;
        init => field = value is null or (>= 1 and <= 100) ? value : throw new ArgumentOutOfRangeException(nameof(Quality), value, "It must be from 1 to 100.");
    }
}
