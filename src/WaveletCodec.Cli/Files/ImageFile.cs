using WaveletCodec.Cli.Files.Formats;
using WaveletCodec.Cli.Files.Netpbm;

namespace WaveletCodec.Cli.Files;

/// <summary>Image files of any format: read by their content, written by their extension.</summary>
internal static class ImageFile
{
    private const int SignatureLength = 64;

    /// <summary>Reads a whole image, a <c>.wvl</c> file too, as interleaved rows without padding. Warnings go to the terminal.</summary>
    public static PixelView Load(string path, Invocation invocation, Limits? limits = null)
    {
        string name = InputFile.NameOf(path);
        using var stream = InputFile.Open(path, invocation);
        return Failure.About(name, () => Open(stream, limits ?? Limits.Default, warning => invocation.Warn(name, warning), invocation.Cancellation).ReadAll());
    }

    /// <summary>Writes interleaved 8- or 16-bit pixels as a PNG, whatever the name.</summary>
    public static void SavePng(PixelView image, string path, Invocation invocation) =>
        OutputFile.Write(path, invocation, output => PngFile.Write(image, output, invocation.Cancellation));

    /// <summary>Reads at least the header. The stream must stay open while the source is used.</summary>
    public static FileSource Open(Stream stream, Limits limits, Action<string> warn, CancellationToken cancellation)
    {
        var input = new ByteReader(stream);
        var signature = input.Peek(SignatureLength);
        if (signature.IsEmpty)
        {
            throw new InvalidDataException("The file is empty.");
        }

        if (NetpbmHeader.HasSignature(signature))
        {
            return new NetpbmReader(input, limits, warn);
        }

        bool isOurs = Wavelet.HasSignature(signature);
        if (!isOurs)
        {
            CommonFormats.CheckSignature(signature);
        }

        var file = input.ReadToEnd();
        var image = isOurs ? DecodeOurs(file, limits, cancellation) : CommonFormats.Decode(file.Span, limits, warn, cancellation);
        return new WholeImageSource(image, file.Length);
    }

    /// <summary>Whether a file found in a folder is meant as an image of another format, going by its name or else its content.</summary>
    public static bool IsImage(string path) =>
        HasImageExtension(path) || Sniff(path) is var signature && (NetpbmHeader.HasSignature(signature) || CommonFormats.HasSignature(signature));

    /// <summary>As <see cref="IsImage"/>, for <c>.wvl</c> files.</summary>
    public static bool IsWavelet(string path) => HasWaveletExtension(path) || Wavelet.HasSignature(Sniff(path));

    public static bool HasImageExtension(string path) => Path.GetExtension(path).ToLowerInvariant() is
        ".png" or ".jpg" or ".jpeg" or ".tif" or ".tiff" or ".webp" or ".bmp" or ".gif" or ".jp2" or ".j2k" or ".j2c" or
        ".pbm" or ".pgm" or ".ppm" or ".pnm" or ".pam" or ".qoi" or ".avif" or ".heic" or ".jxl";

    public static bool HasWaveletExtension(string path) => path.EndsWith(".wvl", StringComparison.OrdinalIgnoreCase);

    private static PixelView DecodeOurs(ReadOnlyMemory<byte> file, Limits limits, CancellationToken cancellation)
    {
        using var decoded = Wavelet.Decode(file, new() { Limits = limits }, cancellation);
        var view = decoded.View;
        return new(view.Pixels.ToArray(), view.Width, view.Height, view.Layout) { Metadata = view.Metadata };
    }

    private static byte[] Sniff(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            return new ByteReader(stream).Peek(SignatureLength).ToArray();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
