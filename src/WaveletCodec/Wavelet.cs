using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Routes;

namespace WaveletCodec;

/// <summary>Encodes and decodes whole images in one call. For rows in bounded memory, see <see cref="WaveletWriter"/> and <see cref="WaveletReader"/>.</summary>
/// <remarks>
/// All members are safe to call from many threads at once. Streams need not seek, are used from their current position, and are
/// left open; a decode leaves them just past the image. A file that cannot be decoded raises a <see cref="WaveletException"/>.
/// </remarks>
public static partial class Wavelet
{
    /// <summary>Encodes an image into a new array.</summary>
    /// <param name="image">The pixels and their metadata.</param>
    /// <param name="options">How to encode; by default quality 75 at the balanced effort.</param>
    /// <param name="cancellation">Stops the work within a tile.</param>
    /// <exception cref="ArgumentException">The options conflict, or a sample is outside its layout's range.</exception>
    /// <exception cref="TargetTooSmallException">No file of this image is as small as the target.</exception>
    /// <exception cref="LimitExceededException">The image passes one of the options' limits.</exception>
    [OverloadResolutionPriority(1)]
    public static byte[] Encode(PixelView image, EncodeOptions? options = null, CancellationToken cancellation = default)
    {
        using CodedImage coded = ImageEncoder.Encode(ImageRows.Of(Argument.NotNull(image)), options ?? new(), cancellation);
        long length = coded.Info.Length;
        Limits.Check("The file's size", length, Array.MaxLength, "Array.MaxLength");
        byte[] file = new byte[length];
        coded.WriteTo(new MemoryStream(file), cancellation);
        return file;
    }

    /// <summary>Encodes an image to a stream. Nothing is written until all of it is coded.</summary>
    /// <param name="image">The pixels and their metadata.</param>
    /// <param name="output">Takes the file.</param>
    /// <param name="options">How to encode; by default quality 75 at the balanced effort.</param>
    /// <param name="cancellation">Stops the work within a tile.</param>
    /// <returns>What was written.</returns>
    public static WaveletFileInfo Encode(PixelView image, Stream output, EncodeOptions? options = null, CancellationToken cancellation = default) =>
        Encode(ImageRows.Of(Argument.NotNull(image)), output, options, cancellation);

    /// <summary>Encodes an image that is read in strips, so that memory does not grow with its height, whatever the target.</summary>
    /// <param name="image">The size, layout and metadata.</param>
    /// <param name="rows">Supplies the pixels.</param>
    /// <param name="output">Takes the file.</param>
    /// <param name="options">How to encode; by default quality 75 at the balanced effort.</param>
    /// <param name="cancellation">Stops the work within a tile.</param>
    /// <returns>What was written.</returns>
    public static WaveletFileInfo Encode(ImageInfo image, RowSource rows, Stream output, EncodeOptions? options = null, CancellationToken cancellation = default) =>
        Encode(ImageRows.Of(Argument.NotNull(image), Argument.NotNull(rows)), output, options, cancellation);

    /// <summary>Encodes on the thread pool, and writes the stream without blocking.</summary>
    /// <inheritdoc cref="Encode(PixelView, Stream, EncodeOptions?, CancellationToken)"/>
    public static async Task<WaveletFileInfo> EncodeAsync(PixelView image, Stream output, EncodeOptions? options = null, CancellationToken cancellation = default)
    {
        ImageRows rows = ImageRows.Of(Argument.NotNull(image));
        Argument.Writable(output);
        using CodedImage coded = await Task.Run(() => ImageEncoder.Encode(rows, options ?? new(), cancellation), cancellation).ConfigureAwait(false);
        await coded.WriteToAsync(output, cancellation).ConfigureAwait(false);
        return coded.Info;
    }

    /// <summary>Whether bytes start as a <c>.wvl</c> file does.</summary>
    /// <param name="firstBytes">At least the first four.</param>
    public static bool HasSignature(ReadOnlySpan<byte> firstBytes) => firstBytes.StartsWith(HeaderFormat.Signature);

    /// <summary>Reads a file's header and metadata. The pixels are not checked, and need not be there.</summary>
    /// <param name="file">The file, or its start.</param>
    /// <param name="limits">What to refuse; by default <see cref="Limits.Default"/>.</param>
    public static WaveletFileInfo Identify(ReadOnlyMemory<byte> file, Limits? limits = null) => Identify(AsStream(file), limits);

    /// <summary>Reads a file's header and metadata, and leaves the stream after those.</summary>
    /// <param name="input">The file, or its start.</param>
    /// <param name="limits">What to refuse; by default <see cref="Limits.Default"/>.</param>
    public static WaveletFileInfo Identify(Stream input, Limits? limits = null) =>
        IdentifyAsync(new ByteSource(Argument.NotNull(input), isAsync: false, default), limits).GetAwaiter().GetResult();

    /// <summary>Reads a file's header and metadata without blocking, and leaves the stream after those.</summary>
    /// <param name="input">The file, or its start.</param>
    /// <param name="limits">What to refuse; by default <see cref="Limits.Default"/>.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static Task<WaveletFileInfo> IdentifyAsync(Stream input, Limits? limits = null, CancellationToken cancellation = default) =>
        IdentifyAsync(new ByteSource(Argument.NotNull(input), isAsync: true, cancellation), limits);

    /// <summary>Decodes a file in memory. Dispose the result to give its pixels back to the pool.</summary>
    /// <param name="file">The file.</param>
    /// <param name="options">Which part and size; by default all of it.</param>
    /// <param name="cancellation">Stops the work within a tile.</param>
    /// <exception cref="ArgumentException">The region does not lie within the image.</exception>
    public static DecodedImage Decode(ReadOnlyMemory<byte> file, DecodeOptions? options = null, CancellationToken cancellation = default) =>
        Decode(AsStream(file), options, cancellation);

    /// <summary>Decodes from a stream. If that can seek, only the chunks that the options need are read.</summary>
    /// <param name="input">The file.</param>
    /// <param name="options">Which part and size; by default all of it.</param>
    /// <param name="cancellation">Stops the work within a tile.</param>
    /// <exception cref="ArgumentException">The region does not lie within the image.</exception>
    public static DecodedImage Decode(Stream input, DecodeOptions? options = null, CancellationToken cancellation = default)
    {
        using var reader = new WaveletReader(input, options, cancellation);
        return ReadWhole(reader, cancellation);
    }

    /// <summary>Reads the stream without blocking, and decodes on the thread pool.</summary>
    /// <inheritdoc cref="Decode(Stream, DecodeOptions?, CancellationToken)"/>
    public static async Task<DecodedImage> DecodeAsync(Stream input, DecodeOptions? options = null, CancellationToken cancellation = default)
    {
        using WaveletReader reader = await WaveletReader.OpenAsync(input, options, cancellation).ConfigureAwait(false);
        return await Task.Run(() => ReadWhole(reader, cancellation), cancellation).ConfigureAwait(false);
    }

    /// <summary>Decodes into the caller's memory, in the caller's layout.</summary>
    /// <param name="input">The file.</param>
    /// <param name="destination">A buffer of exactly the decoded size, after any region and reduction.</param>
    /// <param name="options">Which part and size; by default all of it.</param>
    /// <param name="cancellation">Stops the work within a tile.</param>
    /// <returns>What a partial decode had to do without; otherwise empty.</returns>
    /// <exception cref="ArgumentException">The buffer has another size, or would drop a channel.</exception>
    public static IReadOnlyList<Loss> DecodeInto(Stream input, PixelBuffer destination, DecodeOptions? options = null, CancellationToken cancellation = default)
    {
        Argument.NotNull(destination);
        using var reader = new WaveletReader(input, options, cancellation);
        return Fill(reader, destination, cancellation);
    }

    private static IReadOnlyList<Loss> Fill(WaveletReader reader, PixelBuffer destination, CancellationToken cancellation)
    {
        PixelView view = destination.View;
        if (view.Width != reader.Image.Width || view.Height != reader.Image.Height)
        {
            throw new ArgumentException($"The image is {reader.Image.Width}x{reader.Image.Height}, but the buffer is {view.Width}x{view.Height}.", nameof(destination));
        }

        reader.ReadRows(destination, cancellation);
        return reader.Losses;
    }

    private static WaveletFileInfo Encode(ImageRows image, Stream output, EncodeOptions? options, CancellationToken cancellation)
    {
        Argument.Writable(output);
        using CodedImage coded = ImageEncoder.Encode(image, options ?? new(), cancellation);
        coded.WriteTo(output, cancellation);
        return coded.Info;
    }

    private static DecodedImage ReadWhole(WaveletReader reader, CancellationToken cancellation) =>
        reader.Decode(reader.Image.Width, reader.Image.Height, buffer => reader.ReadRows(buffer, cancellation));

    private static async Task<WaveletFileInfo> IdentifyAsync(ByteSource source, Limits? limits) =>
        (await FileReader.OpenAsync(source, limits ?? Limits.Default, allowsLoss: false).ConfigureAwait(false)).Info;

    private static ReadOnlyStream AsStream(ReadOnlyMemory<byte> file) => ReadOnlyStream.Over(file);
}
