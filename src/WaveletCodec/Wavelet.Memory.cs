namespace WaveletCodec;

// These overloads came after the first release. Their low priority keeps every call that compiled then bound as it was.
public static partial class Wavelet
{
    /// <summary>Encodes pixels in a span, such as those of another library's bitmap.</summary>
    /// <param name="pixels">The samples.</param>
    /// <param name="image">Their size, layout and metadata.</param>
    /// <param name="stride">Bytes from one row to the next, or 0 for rows without padding.</param>
    /// <param name="options">How to encode; by default quality 75 at the balanced effort.</param>
    /// <param name="cancellation">Stops the work.</param>
    [OverloadResolutionPriority(-1)]
    public static byte[] Encode(ReadOnlySpan<byte> pixels, ImageInfo image, int stride = 0, EncodeOptions? options = null, CancellationToken cancellation = default)
    {
        var (width, height, layout) = Argument.NotNull(image);
        return AddressMemory.Lend(pixels, memory => Encode(new PixelView(memory, width, height, layout, stride) { Metadata = image.Metadata }, options, cancellation));
    }

    /// <inheritdoc cref="Identify(ReadOnlyMemory{byte}, Limits?)"/>
    [OverloadResolutionPriority(-1)]
    public static WaveletFileInfo Identify(ReadOnlySpan<byte> file, Limits? limits = null) => AddressMemory.Lend(file, memory => Identify(memory, limits));

    /// <inheritdoc cref="Decode(ReadOnlyMemory{byte}, DecodeOptions?, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public static DecodedImage Decode(ReadOnlySpan<byte> file, DecodeOptions? options = null, CancellationToken cancellation = default) =>
        AddressMemory.Lend(file, memory => Decode(memory, options, cancellation));

    /// <summary>Decodes a file in memory into the caller's memory, in the caller's layout.</summary>
    /// <inheritdoc cref="DecodeInto(Stream, PixelBuffer, DecodeOptions?, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public static IReadOnlyList<Loss> DecodeInto(ReadOnlyMemory<byte> file, PixelBuffer destination, DecodeOptions? options = null, CancellationToken cancellation = default) =>
        DecodeInto(AsStream(file), destination, options, cancellation);

    /// <summary>Decodes a file in a span into a span. <see cref="DecodeOptions.DecodedArea"/> gives the size to make room for.</summary>
    /// <param name="file">The file.</param>
    /// <param name="pixels">The memory to fill.</param>
    /// <param name="layout">What a pixel there holds, as for a <see cref="PixelBuffer"/>.</param>
    /// <param name="stride">Bytes from one row to the next, or 0 for rows without padding.</param>
    /// <param name="options">Which part and size; by default all of it.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>What a partial decode had to do without; otherwise empty.</returns>
    /// <exception cref="ArgumentException">The memory is too small, or the layout would drop a channel.</exception>
    [OverloadResolutionPriority(-1)]
    public static IReadOnlyList<Loss> DecodeInto(
        ReadOnlySpan<byte> file, Span<byte> pixels, PixelLayout layout, int stride = 0, DecodeOptions? options = null, CancellationToken cancellation = default)
    {
        using WaveletReader reader = AddressMemory.Lend(file, memory => new WaveletReader(AsStream(memory), options, cancellation));
        return AddressMemory.Lend(pixels, memory => Fill(reader, new(memory, reader.Image.Width, reader.Image.Height, layout, stride), cancellation));
    }

    /// <summary>Reads the stream without blocking, and decodes into the caller's memory on the thread pool.</summary>
    /// <inheritdoc cref="DecodeInto(Stream, PixelBuffer, DecodeOptions?, CancellationToken)"/>
    public static async Task<IReadOnlyList<Loss>> DecodeIntoAsync(Stream input, PixelBuffer destination, DecodeOptions? options = null, CancellationToken cancellation = default)
    {
        Argument.NotNull(destination);
        using WaveletReader reader = await WaveletReader.OpenAsync(input, options, cancellation).ConfigureAwait(false);
        return await Task.Run(() => Fill(reader, destination, cancellation), cancellation).ConfigureAwait(false);
    }

    /// <summary>Decodes a file in memory into the caller's memory, on the thread pool.</summary>
    /// <inheritdoc cref="DecodeInto(Stream, PixelBuffer, DecodeOptions?, CancellationToken)"/>
    public static Task<IReadOnlyList<Loss>> DecodeIntoAsync(ReadOnlyMemory<byte> file, PixelBuffer destination, DecodeOptions? options = null, CancellationToken cancellation = default) =>
        Task.Run(() => DecodeInto(file, destination, options, cancellation), cancellation);
}
