using WaveletCodec.Files.Formats.Jpeg2000;

namespace WaveletCodec.Files.Pipeline;

/// <summary>Takes the decoder's rows to a file, one page at a time.</summary>
internal sealed class FileDecoder(FileFormat format, DecodeOptions options, ConversionOptions conversion, CancellationToken cancellation)
{
    private readonly FileWork work = new(options.Limits, options.Threads, cancellation) { Quality = conversion.Quality };
    private readonly int? onlyPage = conversion.Page ?? (options.Page > 0 ? options.Page : null);
    private readonly List<Loss> losses = [];
    private ImageInfo? first;
    private bool isLossless = true;
    private long codedBytes, codedPixels;
    private int pageCount;

    public Conversion Decode(Stream input, Stream output)
    {
        var (start, whole) = PeekedStream.Of(input, Jpeg2000File.SignatureLength);
        if (Jpeg2000Codec.HasSignature(start))
        {
            return DecodeJpeg2000(whole, output);
        }

        if (conversion.Layers is not null)
        {
            throw new NotSupportedException("It is not JPEG 2000, so it has no quality layers.");
        }

        Adaptation.Write(Pages(whole), output, format, conversion.StripMetadata, work);
        return new(first!, isLossless, work.Warnings) { PageCount = pageCount, InputBytes = codedBytes, Losses = losses, BitsPerPixel = 8.0 * codedBytes / codedPixels };
    }

    private Conversion DecodeJpeg2000(Stream input, Stream output)
    {
        using var reader = new Jpeg2000Reader(input, options with { Page = onlyPage ?? 0 }, conversion.Layers, cancellation);
        var (file, whole) = (reader.File, reader.Image with { Width = reader.File.Width, Height = reader.File.Height });
        var metadata = Correct(Jpeg2000File.MetadataOf(reader, work), whole);
        Adaptation.Write([Jpeg2000File.Rows(reader, metadata, work)], output, format, conversion.StripMetadata, work);
        return new(reader.Image, file.IsReversible && !(conversion.Layers < file.Layers), work.Warnings)
        {
            InputBytes = file.Length,
            Losses = reader.Losses,
            BitsPerPixel = whole.BitsPerPixel(file.Length),
        };
    }

    private IEnumerable<ImageSource> Pages(Stream input)
    {
        var ofTheStack = onlyPage > 0 && input.CanSeek ? PeekAtFirstPage(input) : ImageMetadata.None;
        bool hasMore = false;
        foreach (var reader in WaveletPages.Read(input, options with { Page = onlyPage ?? 0 }, cancellation))
        {
            Count(reader);
            hasMore = reader.File.HasNextPage;
            bool isAlone = onlyPage is not null || !format.HoldsPages;
            var metadata = Correct(reader.Image.Metadata, reader.File.Image);
            if (isAlone && (hasMore || onlyPage > 0) && !conversion.StripMetadata)
            {
                metadata = Stacks.CorrectForOnePage(Stacks.Inherit(metadata, ofTheStack), reader.Image, work);
            }

            yield return new DecodedSource(reader, reader.Image with { Metadata = metadata }, cancellation);
            if (isAlone)
            {
                break;
            }
        }

        if (hasMore && onlyPage is null)
        {
            work.Warn(format.HoldsPages
                ? $"The pages after page {pageCount} are lost."
                : $"There are further pages, and {format} holds only the first. TIFF holds them all, and each can be decoded alone.");
        }
    }

    private ImageMetadata Correct(ImageMetadata metadata, ImageInfo whole)
    {
        metadata = Exif.Gather(metadata, options.Limits);
        return !conversion.StripMetadata && Excerpt.Of(whole, options) is { } excerpt ? StaleMetadata.Correct(metadata, excerpt, work) : metadata;
    }

    private void Count(WaveletReader page)
    {
        first ??= page.Image;
        pageCount++;
        isLossless &= page.File.IsLossless;
        codedBytes += page.File.Length;
        codedPixels += (long)page.File.Image.Width * page.File.Image.Height;
        losses.AddRange(page.Losses);
        if (page.Losses.Count > 0 && (pageCount > 1 || page.File.HasNextPage))
        {
            work.Warn($"Page {(onlyPage ?? 0) + pageCount} is cut or damaged.");
        }
    }

    private ImageMetadata PeekAtFirstPage(Stream input)
    {
        long start = input.Position;
        try
        {
            return Wavelet.Identify(input, options.Limits).Image.Metadata;
        }
        catch (WaveletException)
        {
            // The wanted page may be sound all the same.
            return ImageMetadata.None;
        }
        finally
        {
            input.Position = start;
        }
    }
}
