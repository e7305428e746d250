namespace WaveletCodec;

/// <summary>An image without its pixels.</summary>
/// <param name="Width">Pixels per row.</param>
/// <param name="Height">Number of rows.</param>
/// <param name="Layout">What a pixel holds.</param>
public sealed record ImageInfo(int Width, int Height, PixelLayout Layout)
{
    /// <summary>The profile, EXIF and such that are stored with the pixels.</summary>
    public ImageMetadata Metadata { get; init => field = Argument.NotNull(value, nameof(Metadata)); } = ImageMetadata.None;
}
