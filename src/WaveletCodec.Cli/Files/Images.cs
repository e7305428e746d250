namespace WaveletCodec.Cli.Files;

/// <summary>Image files by their paths.</summary>
internal static class Images
{
    /// <summary>Reads a whole image, a <c>.wvl</c> file too, as interleaved rows without padding. Warnings go to the terminal.</summary>
    public static PixelView Load(string path, Invocation invocation, Limits? limits = null, int? page = null)
    {
        string name = InputFile.NameOf(path);
        using var stream = InputFile.Open(path, invocation);
        var loaded = Failure.About(name, () => ImageFile.Read(stream, limits, page, invocation.Cancellation));
        invocation.Warn(name, loaded.Warnings);
        return loaded.View;
    }

    /// <summary>Writes a drawing as a PNG, whatever the name.</summary>
    public static void SavePng(PixelView image, string path, Invocation invocation) =>
        OutputFile.Write(path, invocation, output => ImageFile.Write(image, output, FileFormat.Png, cancellation: invocation.Cancellation));

    /// <summary>Whether a file found in a folder is meant as an image of another format, going by its name or else its content.</summary>
    public static bool IsImage(string path) => HasImageExtension(path) || ImageFile.HasSignature(Sniff(path));

    /// <summary>As <see cref="IsImage"/>, for <c>.wvl</c> and JPEG 2000 files.</summary>
    public static bool IsCoded(string path) => HasCodedExtension(path) || (Sniff(path) is var start && (Wavelet.HasSignature(start) || Jpeg2000Codec.HasSignature(start)));

    public static bool HasCodedExtension(string path) => CodedFormat.Named(Path.GetExtension(path)) is not null;

    public static bool HasImageExtension(string path) => Path.GetExtension(path).ToLowerInvariant() is var extension
        && (FileFormat.Named(extension) is not null || CodedFormat.Named(extension)?.Jpeg2000 is not null
            || extension is ".gif" or ".qoi" or ".avif" or ".heic" or ".jxl");

    public static bool HasWaveletExtension(string path) => path.EndsWith(".wvl", StringComparison.OrdinalIgnoreCase);

    private static byte[] Sniff(string path)
    {
        try
        {
            using var stream = FileSystem.Current.Open(path, FileAccess.Read);
            byte[] start = new byte[ImageFile.SignatureLength];
            return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
