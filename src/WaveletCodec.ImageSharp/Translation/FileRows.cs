namespace WaveletCodec.ImageSharp.Translation;

/// <summary>An open file of either codec, known by its content.</summary>
internal sealed class FileRows : IDisposable
{
    private const int SignatureLength = 12;

    private readonly WaveletReader? own;
    private readonly Jpeg2000Reader? standard;

    public FileRows(Stream stream, DecodeOptions options, CancellationToken cancellation)
    {
        if (IsJpeg2000(stream))
        {
            standard = new(stream, options, layers: null, cancellation);
        }
        else
        {
            own = new(stream, options, cancellation);
        }
    }

    public ImageInfo Image => own?.Image ?? standard!.Image;

    public IReadOnlyList<Loss> Losses => own?.Losses ?? standard!.Losses;

    /// <summary>Null for JPEG 2000.</summary>
    public WaveletFileInfo? File => own?.File;

    /// <summary>The whole picture, from the file's headers alone.</summary>
    public static (ImageInfo Image, WaveletFileInfo? File) Identify(Stream stream, Limits? limits)
    {
        if (!IsJpeg2000(stream))
        {
            var coded = Wavelet.Identify(stream, limits);
            return (coded.Image, coded);
        }

        var file = Jpeg2000Codec.Identify(stream, limits);
        var layout = file.Layout ?? throw new NotSupportedException("No pixel type holds its components. Use Jpeg2000Codec.DecodeComponents.");
        return (new(file.Width, file.Height, layout) { Metadata = file.Metadata }, null);
    }

    public int Read(PixelBuffer rows, CancellationToken cancellation) => own?.ReadRows(rows, cancellation) ?? standard!.ReadRows(rows, cancellation);

    public void Dispose() => (own as IDisposable ?? standard!).Dispose();

    // ImageSharp gives its decoders only streams that can seek.
    private static bool IsJpeg2000(Stream stream)
    {
        if (stream is not { CanSeek: true })
        {
            return false;
        }

        Span<byte> start = stackalloc byte[SignatureLength];
        int count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position -= count;
        return Jpeg2000Codec.HasSignature(start[..count]);
    }
}
