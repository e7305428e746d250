using WaveletCodec.Jpeg2000.Boxes;
using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Reading;
using WaveletCodec.Jpeg2000.Writing;
using WaveletCodec.Pipeline.Encoding;

namespace WaveletCodec.Jpeg2000;

/// <summary>Reads and writes standard JPEG 2000 in one call. To decode rows in bounded memory, see <see cref="Jpeg2000Reader"/>.</summary>
/// <remarks>
/// All members are safe to call from many threads at once. A file is known by its content, and runs from a stream's position to its end.
/// Streams need not seek, and are left open. A file that cannot be decoded raises a <see cref="WaveletException"/>.
/// </remarks>
public static class Jpeg2000Codec
{
    /// <summary>Encodes an image into a new array.</summary>
    /// <param name="image">The pixels, of 1 to 16 bits, and their metadata. A bare codestream holds none of the metadata.</param>
    /// <param name="format">The block coder and the container.</param>
    /// <param name="options">How to encode; by default quality 75. The effort only sets how closely a size is met.</param>
    /// <param name="layers">Quality layers, 1 to 100, of which each about doubles the bytes. More than one needs Part 1.</param>
    /// <param name="cancellation">Stops the work within a row of code-blocks.</param>
    /// <exception cref="ArgumentException">The format cannot do what the options ask, or a sample is outside its layout's range.</exception>
    /// <exception cref="TargetTooSmallException">No file of this image is as small as the target.</exception>
    /// <exception cref="LimitExceededException">The image passes one of the options' limits.</exception>
    public static byte[] Encode(
        PixelView image, Jpeg2000Format format = Jpeg2000Format.Jp2, EncodeOptions? options = null, int layers = 1, CancellationToken cancellation = default)
    {
        using CodedTile coded = TargetSearch.Encode(ImageRows.Of(Argument.NotNull(image)), format, options ?? new(), layers, cancellation);
        Limits.Check("The file's size", coded.Length, Array.MaxLength, "Array.MaxLength");
        byte[] file = new byte[coded.Length];
        coded.WriteTo(new MemoryStream(file).Write, cancellation);
        return file;
    }

    /// <summary>Encodes an image to a stream. Nothing is written until all of it is coded.</summary>
    /// <param name="image">The pixels and their metadata.</param>
    /// <param name="output">Takes the file.</param>
    /// <param name="format">The block coder and the container.</param>
    /// <param name="options">How to encode; by default quality 75.</param>
    /// <param name="layers">Quality layers, 1 to 100.</param>
    /// <param name="cancellation">Stops the work within a row of code-blocks.</param>
    /// <returns>What was written.</returns>
    public static Jpeg2000FileInfo Encode(
        PixelView image, Stream output, Jpeg2000Format format = Jpeg2000Format.Jp2, EncodeOptions? options = null, int layers = 1, CancellationToken cancellation = default) =>
        Encode(ImageRows.Of(Argument.NotNull(image)), Argument.Writable(output), format, options, layers, cancellation);

    /// <summary>Encodes an image that is read in strips, so that its pixels are never in memory at once.</summary>
    /// <param name="image">The size, layout and metadata.</param>
    /// <param name="rows">Supplies the pixels: once for lossless or for a quality at 8 bits, and otherwise several times.</param>
    /// <param name="output">Takes the file.</param>
    /// <param name="format">The block coder and the container.</param>
    /// <param name="options">How to encode; by default quality 75.</param>
    /// <param name="layers">Quality layers, 1 to 100.</param>
    /// <param name="cancellation">Stops the work within a row of code-blocks.</param>
    /// <returns>What was written.</returns>
    public static Jpeg2000FileInfo Encode(
        ImageInfo image,
        RowSource rows,
        Stream output,
        Jpeg2000Format format = Jpeg2000Format.Jp2,
        EncodeOptions? options = null,
        int layers = 1,
        CancellationToken cancellation = default) =>
        Encode(ImageRows.Of(Argument.NotNull(image), Argument.NotNull(rows)), Argument.Writable(output), format, options, layers, cancellation);

    /// <summary>Whether bytes start as a JPEG 2000 file or a bare codestream does.</summary>
    /// <param name="firstBytes">At least the first twelve.</param>
    public static bool HasSignature(ReadOnlySpan<byte> firstBytes) => firstBytes.StartsWith(MainHeader.Signature) || firstBytes.StartsWith(Box.Signature);

    /// <summary>Reads a file's headers and metadata. The pixels are not checked, and need not be there.</summary>
    /// <param name="input">The file.</param>
    /// <param name="limits">What to refuse; by default <see cref="Limits.Default"/>.</param>
    public static Jpeg2000FileInfo Identify(ReadOnlyMemory<byte> input, Limits? limits = null) => Identify(new Source(input), limits);

    /// <inheritdoc cref="Identify(ReadOnlyMemory{byte}, Limits?)"/>
    public static Jpeg2000FileInfo Identify(Stream input, Limits? limits = null) => Identify(new Source(Argument.NotNull(input)), limits);

    /// <summary>Decodes the picture into pooled memory.</summary>
    /// <param name="input">The file, or a bare codestream.</param>
    /// <param name="options">Which part and size; by default all of it.</param>
    /// <param name="layers">How many quality layers to use, or null for all.</param>
    /// <param name="cancellation">Stops the work within a row of code-blocks.</param>
    public static DecodedImage Decode(ReadOnlyMemory<byte> input, DecodeOptions? options = null, int? layers = null, CancellationToken cancellation = default)
    {
        using var reader = new Jpeg2000Reader(input, options, layers, cancellation);
        return reader.ReadAll(cancellation);
    }

    /// <inheritdoc cref="Decode(ReadOnlyMemory{byte}, DecodeOptions?, int?, CancellationToken)"/>
    public static DecodedImage Decode(Stream input, DecodeOptions? options = null, int? layers = null, CancellationToken cancellation = default)
    {
        using var reader = new Jpeg2000Reader(input, options, layers, cancellation);
        return reader.ReadAll(cancellation);
    }

    /// <summary>
    /// Decodes each component at its own size, depth and sign: after the codestream's colour transform, and before anything that the
    /// container asks for. It reads up to 16,384 components, if <see cref="Limits.MaxChannels"/> allows them.
    /// </summary>
    /// <param name="input">The file, or a bare codestream.</param>
    /// <param name="sink">Takes the rows.</param>
    /// <param name="options">Which part and size; by default all of it. The size cannot be halved more often than the file has levels.</param>
    /// <param name="layers">How many quality layers to use, or null for all.</param>
    /// <param name="cancellation">Stops the work within a row of code-blocks.</param>
    /// <returns>What a partial decode had to do without; otherwise empty.</returns>
    public static IReadOnlyList<Loss> DecodeComponents(
        ReadOnlyMemory<byte> input, ComponentRowSink sink, DecodeOptions? options = null, int? layers = null, CancellationToken cancellation = default) =>
        DecodeComponents(new Source(input) { Cancellation = cancellation }, Argument.NotNull(sink), options ?? new(), layers);

    /// <inheritdoc cref="DecodeComponents(ReadOnlyMemory{byte}, ComponentRowSink, DecodeOptions?, int?, CancellationToken)"/>
    public static IReadOnlyList<Loss> DecodeComponents(
        Stream input, ComponentRowSink sink, DecodeOptions? options = null, int? layers = null, CancellationToken cancellation = default) =>
        DecodeComponents(new Source(Argument.NotNull(input)) { Cancellation = cancellation }, Argument.NotNull(sink), options ?? new(), layers);

    private static Jpeg2000FileInfo Encode(ImageRows image, Stream output, Jpeg2000Format format, EncodeOptions? options, int layers, CancellationToken cancellation)
    {
        using CodedTile coded = TargetSearch.Encode(image, format, options ?? new(), layers, cancellation);
        coded.WriteTo(output.Write, cancellation);
        return coded.Info;
    }

    private static Jpeg2000FileInfo Identify(Source source, Limits? limits)
    {
        using (source)
        {
            return new OpenFile(source, limits ?? Limits.Default, allowsLoss: true).Info;
        }
    }

    private static IReadOnlyList<Loss> DecodeComponents(Source source, ComponentRowSink sink, DecodeOptions options, int? layers)
    {
        using (source)
        {
            using var components = new ComponentRows(new(new(source, options.Limits, options.AllowPartial), options, layers));
            components.ReadAll(sink);
            return components.Losses;
        }
    }
}
