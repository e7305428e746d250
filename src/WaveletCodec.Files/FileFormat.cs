using WaveletCodec.Files.Formats.Jpeg;
using WaveletCodec.Files.Formats.Netpbm;
using WaveletCodec.Files.Formats.Numpy;
using WaveletCodec.Files.Formats.Png;
using WaveletCodec.Files.Formats.Tiff;
using WaveletCodec.Files.Formats.Whole;

namespace WaveletCodec.Files;

/// <summary>A format that can be written. Formats that are read are known by their content.</summary>
public sealed class FileFormat
{
    private readonly string[] extensions;

    private FileFormat(string name, string[] extensions, Action<IEnumerable<OutputPage>, Stream, FileWork> write) =>
        (Name, this.extensions, Write) = (name, extensions, write);

    /// <summary>Grey or RGB of up to 16 bits, with alpha.</summary>
    public static FileFormat Png { get; } = new("PNG", [".png"], Each(PngWriter.Write)) { MostBits = 16, HoldsExif = true };

    /// <summary>Any samples, any channels, and pages.</summary>
    public static FileFormat Tiff { get; } = new("TIFF", [".tif", ".tiff"], TiffWriter.Write)
    {
        MostBits = 32,
        HoldsAnyChannels = true,
        HoldsExif = true,
        HoldsPages = true,
    };

    /// <summary>Lossy grey or RGB of 8 bits.</summary>
    public static FileFormat Jpeg { get; } = new("JPEG", [".jpg", ".jpeg"], Each(JpegWriter.Write))
    {
        HoldsAlpha = false,
        HoldsExif = true,
        HasQuality = true,
        LongestSide = 65500,
    };

    /// <summary>RGB of 8 bits, with alpha. It is lossless unless a quality is given.</summary>
    public static FileFormat Webp { get; } = new("WebP", [".webp"], Each(WebpFile.Write)) { HoldsExif = true, HasQuality = true, LongestSide = 16383 };

    /// <summary>Grey or RGB of 8 bits, with alpha.</summary>
    public static FileFormat Bmp { get; } = new("BMP", [".bmp"], Each(BmpFile.Write));

    /// <summary>Netpbm's black and white.</summary>
    public static FileFormat Pbm { get; } = Netpbm("PBM", _ => NetpbmWriter.Bitmap, holdsAlpha: false);

    /// <summary>Netpbm's grey, with any largest value up to 65535.</summary>
    public static FileFormat Pgm { get; } = Netpbm("PGM", _ => NetpbmWriter.Grey, holdsAlpha: false);

    /// <summary>Netpbm's RGB, with any largest value up to 65535.</summary>
    public static FileFormat Ppm { get; } = Netpbm("PPM", _ => NetpbmWriter.Color, holdsAlpha: false);

    /// <summary>Whichever of PGM, PPM and PAM fits the image.</summary>
    public static FileFormat Pnm { get; } = Netpbm("PNM", NetpbmWriter.KindFor, holdsAlpha: true);

    /// <summary>Netpbm's format for any channels.</summary>
    public static FileFormat Pam { get; } = Netpbm("PAM", _ => NetpbmWriter.Arbitrary, holdsAlpha: true);

    /// <summary>Grey or RGB floats of 32 bits.</summary>
    public static FileFormat Pfm { get; } = new("PFM", [".pfm"], Each(PfmFile.Write)) { MostBits = 32, HoldsAlpha = false };

    /// <summary>A NumPy array: any samples, any channels, and pages of one size.</summary>
    public static FileFormat Npy { get; } = new("NPY", [".npy"], NumpyFile.Write) { MostBits = 32, HoldsAnyChannels = true, HoldsPages = true };

    /// <summary>Every format that can be written.</summary>
    public static IReadOnlyList<FileFormat> All { get; } = [Png, Tiff, Jpeg, Webp, Bmp, Pbm, Pgm, Ppm, Pnm, Pam, Pfm, Npy];

    /// <summary>Such as "PNG".</summary>
    public string Name { get; }

    /// <summary>The usual extension, with its dot.</summary>
    public string Extension => extensions[0];

    /// <summary>Whether <see cref="ConversionOptions.Quality"/> applies.</summary>
    public bool HasQuality { get; private init; }

    internal Action<IEnumerable<OutputPage>, Stream, FileWork> Write { get; }

    /// <summary>Netpbm keeps any range of samples as it is.</summary>
    internal bool IsNetpbm { get; private init; }

    internal int MostBits { get; private init; } = 8;

    internal int LongestSide { get; private init; } = int.MaxValue;

    internal bool HoldsAlpha { get; private init; } = true;

    /// <summary>Whether there may be channels that are not grey, RGB or alpha.</summary>
    internal bool HoldsAnyChannels { get; private init; }

    internal bool HoldsExif { get; private init; }

    internal bool HoldsPages { get; private init; }

    /// <summary>The format of a name such as "png" or an extension such as ".jpg", in any case; or null.</summary>
    /// <param name="nameOrExtension">What a user typed, or what <see cref="Path.GetExtension(string)"/> gives.</param>
    public static FileFormat? Named(string nameOrExtension)
    {
        ArgumentNullException.ThrowIfNull(nameOrExtension);
        return All.FirstOrDefault(format => format.extensions.Contains($".{nameOrExtension.TrimStart('.')}", StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>The <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    // A format with room for one picture is handed only one.
    private static Action<IEnumerable<OutputPage>, Stream, FileWork> Each(Action<OutputPage, Stream, FileWork> write) => (pages, output, work) =>
    {
        foreach (var page in pages)
        {
            write(page, output, work);
        }
    };

    private static FileFormat Netpbm(string name, Func<OutputPage, int> kind, bool holdsAlpha) =>
        new(name, [$".{name.ToLowerInvariant()}"], Each((page, output, work) => NetpbmWriter.Write(kind(page), page, output, work)))
        {
            IsNetpbm = true,
            MostBits = 16,
            HoldsAlpha = holdsAlpha,
            HoldsAnyChannels = holdsAlpha,
        };
}
