namespace WaveletCodec.Files.Pipeline;

/// <summary>Takes the decoder's rows to a file.</summary>
internal static class FileDecoder
{
    public static Conversion Decode(
        Stream input, Stream output, FileFormat format, DecodeOptions options, ConversionOptions conversion, CancellationToken cancellation)
    {
        var work = new FileWork(options.Limits, options.Threads, cancellation) { Quality = conversion.Quality };
        using var reader = new WaveletReader(input, options, cancellation);
        var metadata = Exif.Gather(reader.Image.Metadata, options.Limits);
        if (!conversion.StripMetadata && Excerpt.Of(reader.File.Image, reader.Image, options.Region, options.Reduce) is { } excerpt)
        {
            metadata = StaleMetadata.Correct(metadata, excerpt, work);
        }

        Adaptation.Write([new DecodedSource(reader, reader.Image with { Metadata = metadata }, cancellation)], output, format, conversion.StripMetadata, work);
        return new(reader.Image, reader.File.IsLossless, work.Warnings)
        {
            InputBytes = reader.File.Length,
            Losses = reader.Losses,
            BitsPerPixel = reader.File.Image.BitsPerPixel(reader.File.Length),
        };
    }
}
