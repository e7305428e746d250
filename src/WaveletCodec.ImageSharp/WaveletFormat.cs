namespace WaveletCodec.ImageSharp;

/// <summary>The <c>.wvl</c> format, as ImageSharp names formats.</summary>
public sealed class WaveletFormat : IImageFormat<WaveletMetadata>
{
    private WaveletFormat()
    {
    }

    /// <summary>The format that <c>Image.DetectFormat</c> returns, and the key to an image's <see cref="WaveletMetadata"/>.</summary>
    public static WaveletFormat Instance { get; } = new();

    /// <summary>"WVL".</summary>
    public string Name => "WVL";

    /// <summary>"image/x-wvl".</summary>
    public string DefaultMimeType => "image/x-wvl";

    /// <summary>Only <see cref="DefaultMimeType"/>.</summary>
    public IEnumerable<string> MimeTypes => [DefaultMimeType];

    /// <summary>Only "wvl".</summary>
    public IEnumerable<string> FileExtensions => ["wvl"];

    WaveletMetadata IImageFormat<WaveletMetadata>.CreateDefaultFormatMetadata() => new();
}
