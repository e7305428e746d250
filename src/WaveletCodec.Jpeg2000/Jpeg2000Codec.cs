using WaveletCodec.Jpeg2000.Boxes;
using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Reading;

namespace WaveletCodec.Jpeg2000;

/// <summary>Reads and writes standard JPEG 2000 in one call. To decode rows in bounded memory, see <see cref="Jpeg2000Reader"/>.</summary>
/// <remarks>
/// All members are safe to call from many threads at once. A file is known by its content, and runs from a stream's position to its end.
/// Streams need not seek, and are left open. A file that cannot be decoded raises a <see cref="WaveletException"/>.
/// </remarks>
public static class Jpeg2000Codec
{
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
        return ReadAll(reader, cancellation);
    }

    /// <inheritdoc cref="Decode(ReadOnlyMemory{byte}, DecodeOptions?, int?, CancellationToken)"/>
    public static DecodedImage Decode(Stream input, DecodeOptions? options = null, int? layers = null, CancellationToken cancellation = default)
    {
        using var reader = new Jpeg2000Reader(input, options, layers, cancellation);
        return ReadAll(reader, cancellation);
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

    private static DecodedImage ReadAll(Jpeg2000Reader reader, CancellationToken cancellation) => new(reader.Image, pixels =>
    {
        reader.ReadRows(pixels, cancellation);
        return reader.Losses;
    });
}
