namespace WaveletCodec.Files;

/// <summary>What an encode or a decode of a file did.</summary>
public sealed class Conversion
{
    internal Conversion(ImageInfo image, bool isLossless, IReadOnlyList<string> warnings) => (Image, IsLossless, Warnings) = (image, isLossless, warnings);

    /// <summary>The first picture that was encoded, or that was decoded, after any region and reduction.</summary>
    public ImageInfo Image { get; }

    /// <summary>How many pages were converted.</summary>
    public int PageCount { get; internal init; } = 1;

    /// <summary>Whether the coded file holds its samples exactly.</summary>
    public bool IsLossless { get; }

    /// <summary>The length of the file that was encoded, or of the pages that were decoded.</summary>
    public long InputBytes { get; internal init; }

    /// <summary>Sentences that name whatever was changed or left out. If there are none, everything was carried.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What a partial decode had to do without; otherwise empty.</summary>
    public IReadOnlyList<Loss> Losses { get; internal init; } = [];

    /// <summary>The size of the coded file for each pixel that it holds.</summary>
    public double BitsPerPixel { get; internal init; }
}
