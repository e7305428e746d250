using System.Collections.Immutable;

namespace WaveletCodec;

/// <summary>What travels with the pixels. The codec stores it as given and never applies it to samples.</summary>
public sealed record ImageMetadata
{
    // Null stands for the empty dictionary, which the JIT needs dozens of methods to make.
    private readonly ImmutableDictionary<string, ReadOnlyMemory<byte>>? extras;

    /// <summary>No metadata at all.</summary>
    public static ImageMetadata None { get; } = new();

    /// <summary>An ICC profile, or empty.</summary>
    public ReadOnlyMemory<byte> IccProfile { get; init; }

    /// <summary>EXIF data from its TIFF header on ("II" or "MM"), or empty. It holds the orientation.</summary>
    public ReadOnlyMemory<byte> Exif { get; init; }

    /// <summary>An XMP packet in UTF-8, or empty.</summary>
    public ReadOnlyMemory<byte> Xmp { get; init; }

    /// <summary>The encoding exponent as PNG has it, such as 0.45455.</summary>
    public double? Gamma { get; init; }

    /// <summary>The pixel density.</summary>
    public Resolution? Resolution { get; init; }

    /// <summary>Anything else, by name, such as <c>png:cHRM</c>.</summary>
    public ImmutableDictionary<string, ReadOnlyMemory<byte>> Extras
    {
        get => extras ?? ImmutableDictionary<string, ReadOnlyMemory<byte>>.Empty;
        init => extras = Argument.NotNull(value, nameof(Extras)) == ImmutableDictionary<string, ReadOnlyMemory<byte>>.Empty ? null : value;
    }

    internal bool HasExtras => extras is not null;
}
