namespace WaveletCodec.Files.Pipeline;

/// <summary>Takes a file's rows to the encoder.</summary>
internal static class FileEncoder
{
    // The encoder may read the rows several times. Up to this size it is better to hold them than to decompress them each time.
    private const int MostBytesHeld = 32 << 20;

    public static Conversion Encode(Stream input, Stream output, EncodeOptions options, ConversionOptions conversion, CancellationToken cancellation)
    {
        var work = new FileWork(options.Limits, options.Threads, cancellation);
        using var reader = new ByteReader(input);
        var pages = Readers.Open(reader, work);
        if (pages.Count > 1)
        {
            work.Warn($"It has {pages.Count} pages; only the first is read.");
        }

        using var page = pages.Open(0);
        var source = Prepare(page, conversion, work);
        var coded = source.CanRewind
            ? Wavelet.Encode(source.Image, (first, count, rows) => source.ReadRows(first, rows[..(count * source.RowBytes)]), output, options, cancellation)
            : EncodeInOnePass(source, output, options, cancellation);
        return new(source.Image, coded.IsLossless, work.Warnings) { InputBytes = reader.Length, BitsPerPixel = source.Image.BitsPerPixel(coded.Length) };
    }

    private static ImageSource Prepare(ImageSource page, ConversionOptions conversion, FileWork work)
    {
        if (conversion.StripMetadata)
        {
            page = Turning.Upright(page, Exif.Orientation(page.Image.Metadata), work.Cancellation).With(ImageMetadata.None);
        }

        return page.IsCompressed && page.Image.PixelBytes <= MostBytesHeld ? new WholeImageSource(page.ReadAll()) : page;
    }

    private static WaveletFileInfo EncodeInOnePass(ImageSource source, Stream output, EncodeOptions options, CancellationToken cancellation)
    {
        var (width, _, layout) = source.Image;
        using var writer = new WaveletWriter(output, source.Image, options);
        source.ForEachBatch(rows => writer.WriteRows(new(rows, width, rows.Length / source.RowBytes, layout), cancellation), cancellation);
        return writer.Complete(cancellation);
    }
}
