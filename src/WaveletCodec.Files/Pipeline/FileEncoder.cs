using WaveletCodec.Files.Formats.Jpeg2000;

namespace WaveletCodec.Files.Pipeline;

/// <summary>Takes a file's rows to the encoder.</summary>
internal static class FileEncoder
{
    // The encoder may read the rows several times. Up to this size it is better to hold them than to decompress them each time.
    private const int MostBytesHeld = 32 << 20;

    public static Conversion Encode(Stream input, Stream output, EncodeOptions options, ConversionOptions conversion, CancellationToken cancellation)
    {
        if (conversion is { Layers: not null, Jpeg2000: null })
        {
            throw new ArgumentException("Only JPEG 2000 has quality layers.", nameof(conversion));
        }

        var work = new FileWork(options.Limits, options.Threads, cancellation);
        using var reader = new ByteReader(input);
        var pages = Readers.Open(reader, work);
        if (pages.Count > 1 && conversion.Page is null)
        {
            if (conversion.Jpeg2000 is null)
            {
                return EncodePages(pages, reader, output, options, conversion, work);
            }

            work.Warn($"It has {pages.Count} pages, and JPEG 2000 holds only the first. A .wvl file holds them all, and each can be encoded alone.");
        }

        using var page = OpenOnly(pages, conversion, work);
        var source = Prepare(page, conversion, work);
        if (conversion.Jpeg2000 is { } format)
        {
            var standard = Jpeg2000File.Write(source, output, format, options, conversion.Layers ?? 1, work);
            return new(source.Image, standard.IsReversible, work.Warnings) { InputBytes = reader.Length, BitsPerPixel = source.Image.BitsPerPixel(standard.Length) };
        }

        var coded = source.CanRewind
            ? Wavelet.Encode(source.Image, RowsOf(source), output, options, cancellation)
            : EncodeInOnePass(source, output, options, cancellation);
        return new(source.Image, coded.IsLossless, work.Warnings) { InputBytes = reader.Length, BitsPerPixel = source.Image.BitsPerPixel(coded.Length) };
    }

    private static Conversion EncodePages(Pages pages, ByteReader reader, Stream output, EncodeOptions options, ConversionOptions conversion, FileWork work)
    {
        ImageSource? open = null;
        ImageInfo? first = null;
        long pixels = 0;
        try
        {
            // A size target goes through the pages more than once.
            long length = WaveletPages.Encode(Enumerable.Range(0, pages.Count).Select(Turn), output, options, work.Cancellation);
            return new(first!, options.Target == Target.Lossless, work.Warnings)
            {
                PageCount = pages.Count,
                InputBytes = reader.Length,
                BitsPerPixel = 8.0 * length / pixels,
            };
        }
        finally
        {
            open?.Dispose();
        }

        PageSource Turn(int index)
        {
            open?.Dispose();
            var source = Prepare(open = pages.Open(index), conversion, work);
            first ??= source.Image;
            pixels = (index == 0 ? 0 : pixels) + ((long)source.Image.Width * source.Image.Height);
            return new(source.Image, RowsOf(source));
        }
    }

    private static ImageSource OpenOnly(Pages pages, ConversionOptions conversion, FileWork work)
    {
        int index = pages.Checked(conversion.Page ?? 0);
        if (pages.Count == 1 || conversion.StripMetadata)
        {
            return pages.Open(index);
        }

        using var first = index > 0 ? pages.Open(0) : null;
        var page = pages.Open(index);
        return page.With(Stacks.CorrectForOnePage(Stacks.Inherit(page.Image.Metadata, first?.Image.Metadata ?? ImageMetadata.None), page.Image, work));
    }

    private static RowSource RowsOf(ImageSource source) => (first, count, rows) => source.ReadRows(first, rows[..(count * source.RowBytes)]);

    private static ImageSource Prepare(ImageSource page, ConversionOptions conversion, FileWork work)
    {
        if (conversion.StripMetadata)
        {
            page = Turning.Upright(page, Exif.Orientation(page.Image.Metadata), work).With(ImageMetadata.None);
        }

        return page.IsCompressed && page.Image.PixelBytes <= Math.Min(MostBytesHeld, work.Limits.MaxMemory / 8) ? new WholeImageSource(page.ReadAll()) : page;
    }

    private static WaveletFileInfo EncodeInOnePass(ImageSource source, Stream output, EncodeOptions options, CancellationToken cancellation)
    {
        var (width, _, layout) = source.Image;
        using var writer = new WaveletWriter(output, source.Image, options);
        source.ForEachBatch(rows => writer.WriteRows(new(rows, width, rows.Length / source.RowBytes, layout), cancellation), cancellation);
        return writer.Complete(cancellation);
    }
}
