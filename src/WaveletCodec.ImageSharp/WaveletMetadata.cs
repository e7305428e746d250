using System.Collections.Immutable;

namespace WaveletCodec.ImageSharp;

/// <summary>What a <c>.wvl</c> or JPEG 2000 file says beyond ImageSharp's own metadata.</summary>
/// <example><c>image.Metadata.GetFormatMetadata(WaveletFormat.Instance).Losses</c></example>
public sealed class WaveletMetadata : IDeepCloneable
{
    internal WaveletMetadata()
    {
    }

    /// <summary>How a <c>.wvl</c> file was coded and its full size, or null for an image that came from elsewhere.</summary>
    public WaveletFileInfo? File { get; internal set; }

    /// <summary>What a decode with <see cref="DecodeOptions.AllowPartial"/> had to do without.</summary>
    public IReadOnlyList<Loss> Losses { get; internal set; } = [];

    /// <summary>The file's <see cref="ImageMetadata.Extras"/> that ImageSharp has no place for. They are saved again.</summary>
    public ImmutableDictionary<string, ReadOnlyMemory<byte>> Extras
    {
        get;
        set => field = value ?? throw new ArgumentNullException(nameof(value));
    } = ImageMetadata.None.Extras;

    /// <summary>The metadata as the file had it.</summary>
    internal ImageMetadata Loaded { get; set; } = ImageMetadata.None;

    // Every member is immutable.
    IDeepCloneable IDeepCloneable.DeepClone() => (WaveletMetadata)MemberwiseClone();
}
