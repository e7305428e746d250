using WaveletCodec.Jpeg2000;
using WaveletCodec.Lab.Codecs;
using WaveletCodec.Lab.Metrics;

namespace WaveletCodec.Lab;

/// <summary>One curve of a sweep: this library with a set of options, or another codec run through its commands.</summary>
public abstract class Codec
{
    private protected Codec(string name) => Name = name;

    /// <summary>The codecs that the lab knows how to run, installed or not: openjpeg, openjph, jpeg, webp, avif, jxl, avif-iq and avif-ssim.</summary>
    public static IReadOnlyList<Codec> Peers => field ??= CodecFile.Parse(Resource.Text("peers.json"), folder: "");

    /// <summary>What tables and plots call it.</summary>
    public string Name { get; }

    /// <summary>The quality scale of a codec that cannot aim for a size, or null for one that can.</summary>
    internal virtual QualityScale? QualityScale => null;

    /// <summary>The same codec set to keep every sample whatever the setting, or null if it cannot.</summary>
    internal virtual Codec? Lossless => null;

    /// <summary>This library's codec.</summary>
    /// <param name="name">What tables and plots call it.</param>
    /// <param name="options">How to encode. The sweep sets the target, and runs each encode on one thread.</param>
    public static Codec FromOptions(string name, EncodeOptions options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(options);
        return new LibraryCodec(name, options);
    }

    /// <summary>This library's JPEG 2000 codec.</summary>
    /// <param name="name">What tables and plots call it.</param>
    /// <param name="format">The block coder and the container.</param>
    /// <param name="options">How to encode. The sweep sets the target, and runs each encode on one thread.</param>
    public static Codec FromJpeg2000(string name, Jpeg2000Format format, EncodeOptions options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(options);
        return new LibraryCodec(name, options, format);
    }

    /// <summary>Reads other codecs from a JSON file. It names programs that a sweep will run, so trust it as you would a script.</summary>
    /// <param name="path">One object or a list of them, each with <c>name</c>, <c>extension</c>, <c>encode</c>, <c>decode</c> and <c>settings</c>.</param>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file does not describe codecs; the message says why.</exception>
    public static IReadOnlyList<Codec> Load(string path) => CodecFile.Load(path);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <exception cref="CodecException">It is not installed.</exception>
    internal abstract CodecIdentity Identify(IImageFiles files, CancellationToken cancellation);

    /// <summary>Why it cannot code this image, or null if it can.</summary>
    internal virtual string? Refusal(Planes image) => null;

    /// <summary>The setting that asks for a size, where there is no <see cref="QualityScale"/>.</summary>
    internal virtual double SettingFor(double bitsPerPixel, Planes image) => bitsPerPixel;

    internal abstract CodedFile Encode(Workbench bench, double setting);

    internal abstract (Planes Image, TimeSpan Time) Decode(Workbench bench, CodedFile file);
}
