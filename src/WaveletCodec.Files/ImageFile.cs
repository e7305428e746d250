using WaveletCodec.Files.Pipeline;

namespace WaveletCodec.Files;

/// <summary>Converts image files to and from <c>.wvl</c> and JPEG 2000. Everything in an input is carried, or named in a warning, or the file is refused.</summary>
/// <remarks>
/// Streams need not seek, are used from their current position, and are left open. A damaged file of another format raises
/// <see cref="InvalidDataException"/>, and one that cannot be read or written as it is raises <see cref="NotSupportedException"/>.
/// A file over the limits, or a bad <c>.wvl</c> or JPEG 2000 file, raises a <see cref="WaveletException"/>. All members are safe to call from many threads.
/// </remarks>
public static class ImageFile
{
    /// <summary>How many of a file's first bytes <see cref="HasSignature"/> needs.</summary>
    public const int SignatureLength = 64;

    /// <summary>Whether bytes start as an image file of another format than <c>.wvl</c> does.</summary>
    /// <param name="firstBytes">The first <see cref="SignatureLength"/>, or all of a shorter file.</param>
    public static bool HasSignature(ReadOnlySpan<byte> firstBytes) => Readers.HasSignature(firstBytes);

    /// <summary>Encodes an image file, with its pages and their metadata.</summary>
    /// <param name="input">A file of any format that can be read.</param>
    /// <param name="output">Takes the coded file.</param>
    /// <param name="options">How to encode. Its limits also bound the input.</param>
    /// <param name="conversion">Whether to write JPEG 2000, to strip the metadata, or to take only one page.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Conversion Encode(
        Stream input, Stream output, EncodeOptions? options = null, ConversionOptions? conversion = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        return FileEncoder.Encode(input, output, options ?? new(), conversion ?? new(), cancellation);
    }

    /// <summary>Decodes to an image file. The metadata is corrected for a region or a reduced size.</summary>
    /// <param name="input">A <c>.wvl</c> or JPEG 2000 file.</param>
    /// <param name="output">Takes the image file. After a failure it may hold a part of one.</param>
    /// <param name="format">The format to write.</param>
    /// <param name="options">Which part and size; by default all of it.</param>
    /// <param name="conversion">The quality, and whether to strip the metadata or to take only one page.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Conversion Decode(
        Stream input, Stream output, FileFormat format, DecodeOptions? options = null, ConversionOptions? conversion = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        return new FileDecoder(Checked(format, conversion), options ?? new(), conversion ?? new(), cancellation).Decode(input, output);
    }

    /// <summary>Reads one picture of a file into memory.</summary>
    /// <param name="input">A file of any format that can be read, <c>.wvl</c> too.</param>
    /// <param name="limits">What to refuse; by default <see cref="Limits.Default"/>.</param>
    /// <param name="page">Counted from 0. By default the first, with a warning if there are more.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static LoadedFile Read(Stream input, Limits? limits = null, int? page = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentOutOfRangeException.ThrowIfNegative(page ?? 0, nameof(page));
        var work = new FileWork(limits ?? Limits.Default, threads: 0, cancellation);
        using var reader = new ByteReader(input);
        var pages = Readers.Open(reader, work);
        using var picture = pages.Open(pages.Checked(page ?? 0));
        if (pages.Count > 1 && page is null)
        {
            work.Warn($"It has {pages.Count} pages; only the first is read.");
        }

        work.CheckRoomForWhole(picture.Image);
        return new(picture.ReadAll(), pages.Count, work.Warnings);
    }

    /// <summary>Writes pixels and their metadata as an image file.</summary>
    /// <param name="image">Interleaved pixels, with red first.</param>
    /// <param name="output">Takes the file.</param>
    /// <param name="format">The format to write.</param>
    /// <param name="conversion">The quality, and whether to strip the metadata.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>Sentences that name whatever the format could not hold.</returns>
    public static IReadOnlyList<string> Write(
        PixelView image, Stream output, FileFormat format, ConversionOptions? conversion = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(image);
        ArgumentNullException.ThrowIfNull(output);
        if (image.Layout != image.Layout.WithChannels(image.Layout.Channels, image.Layout.HasAlpha))
        {
            throw new ArgumentException("The pixels must be interleaved, with red first and plain alpha.", nameof(image));
        }

        var work = new FileWork(Limits.Default, threads: 0, cancellation) { Quality = conversion?.Quality };
        Adaptation.Write([new WholeImageSource(image)], output, Checked(format, conversion), conversion?.StripMetadata ?? false, work);
        return work.Warnings;
    }

    private static FileFormat Checked(FileFormat format, ConversionOptions? conversion)
    {
        ArgumentNullException.ThrowIfNull(format);
        return conversion?.Quality is null || format.HasQuality ? format : throw new ArgumentException($"{format} is lossless, and has no quality.", nameof(conversion));
    }
}
