namespace WaveletCodec.ImageSharp;

/// <summary>The four kinds of JPEG 2000 file, as ImageSharp names formats.</summary>
public sealed class Jpeg2000ImageFormat : IImageFormat
{
    private Jpeg2000ImageFormat(Jpeg2000Format kind, params string[] extensions) => (Kind, FileExtensions) = (kind, extensions.AsReadOnly());

    /// <summary>Part 1 in its container.</summary>
    public static Jpeg2000ImageFormat Jp2 { get; } = new(Jpeg2000Format.Jp2, "jp2");

    /// <summary>A bare Part 1 codestream.</summary>
    public static Jpeg2000ImageFormat J2k { get; } = new(Jpeg2000Format.J2k, "j2k", "j2c");

    /// <summary>High-throughput Part 15 in its container.</summary>
    public static Jpeg2000ImageFormat Jph { get; } = new(Jpeg2000Format.Jph, "jph");

    /// <summary>A bare Part 15 codestream.</summary>
    public static Jpeg2000ImageFormat Jhc { get; } = new(Jpeg2000Format.Jhc, "jhc");

    /// <summary>"JP2", "J2K", "JPH" or "JHC".</summary>
    public string Name => Kind.ToString().ToUpperInvariant();

    /// <summary>"image/jp2", "image/j2c", "image/jph" or "image/jphc".</summary>
    public string DefaultMimeType => Kind switch
    {
        Jpeg2000Format.Jp2 => "image/jp2",
        Jpeg2000Format.J2k => "image/j2c",
        Jpeg2000Format.Jph => "image/jph",
        _ => "image/jphc",
    };

    /// <summary>Only <see cref="DefaultMimeType"/>.</summary>
    public IEnumerable<string> MimeTypes => [DefaultMimeType];

    /// <summary>The name in lower case, and for a bare Part 1 codestream also "j2c".</summary>
    public IEnumerable<string> FileExtensions { get; }

    internal Jpeg2000Format Kind { get; }
}
