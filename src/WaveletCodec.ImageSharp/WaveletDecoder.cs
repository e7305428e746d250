using System.Buffers;

namespace WaveletCodec.ImageSharp;

/// <summary>Loads a <c>.wvl</c> or JPEG 2000 file, whole, reduced or in part. One instance can serve many calls at once.</summary>
/// <remarks>
/// Samples are scaled to the pixel type's range. A bad file throws <see cref="InvalidImageContentException"/> around the
/// <see cref="WaveletException"/>; channels that are not grey or RGB, with or without alpha, throw <see cref="NotSupportedException"/>.
/// </remarks>
/// <param name="options">The reduction, region, limits and so on, or null for the whole image. With no thread count, the configuration gives it.</param>
public sealed class WaveletDecoder(DecodeOptions? options = null) : IImageDecoder, IImageInfoDetector
{
    private const int StripRows = 16;

    /// <summary>Decodes to the pixel type that fits the file, such as <see cref="L8"/>, <see cref="Rgb24"/> or <see cref="Rgba64"/>.</summary>
    /// <param name="configuration">The new image's configuration.</param>
    /// <param name="stream">The file, from its first byte.</param>
    /// <param name="cancellationToken">Stops the work within a chunk.</param>
    public Image Decode(Configuration configuration, Stream stream, CancellationToken cancellationToken) =>
        Read(configuration, stream, reader => PixelKind.Holding(reader.Image.Layout).Load(configuration, reader, cancellationToken), cancellationToken);

    /// <summary>Decodes to a chosen pixel type, converting as ImageSharp does.</summary>
    /// <typeparam name="TPixel">Any pixel type.</typeparam>
    /// <param name="configuration">The new image's configuration.</param>
    /// <param name="stream">The file, from its first byte.</param>
    /// <param name="cancellationToken">Stops the work within a chunk.</param>
    public Image<TPixel> Decode<TPixel>(Configuration configuration, Stream stream, CancellationToken cancellationToken)
        where TPixel : unmanaged, IPixel<TPixel> =>
        Read(configuration, stream, reader => Load<TPixel>(configuration, reader, cancellationToken), cancellationToken);

    /// <summary>Reads the full size and the metadata, and no pixels.</summary>
    /// <param name="configuration">Not used.</param>
    /// <param name="stream">The file, from its first byte.</param>
    /// <param name="cancellationToken">Checked before reading.</param>
    public IImageInfo Identify(Configuration configuration, Stream stream, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var (image, file) = Guard(() => FileRows.Identify(stream, options?.Limits));

        // Only an image can make ImageSharp's metadata and pixel type.
        using var sample = PixelKind.Holding(image.Layout).OnePixel();
        Profiles.ToImageSharp(image.Metadata, file, losses: [], sample.Metadata);
        return new Description(image.Width, image.Height, sample.PixelType, sample.Metadata);
    }

    internal static Image<TPixel> Load<TPixel>(Configuration configuration, FileRows reader, CancellationToken cancellation)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        var (width, height, layout) = reader.Image;
        var kind = PixelKind.Holding(layout);
        int rowBytes = width * kind.Layout.BytesPerPixel;
        var image = new Image<TPixel>(configuration, width, height);
        try
        {
            using var memory = MemoryPool<byte>.Shared.Rent(checked(StripRows * rowBytes));
            var strip = new PixelBuffer(memory.Memory, width, StripRows, kind.Layout);
            for (int top = 0; reader.Read(strip, cancellation) is > 0 and var count; top += count)
            {
                for (int row = 0; row < count; row++)
                {
                    var pixels = image.Frames.RootFrame.PixelBuffer.DangerousGetRowSpan(top + row);
                    kind.FromSamples(configuration, memory.Memory.Span.Slice(row * rowBytes, rowBytes), pixels);
                }
            }

            Profiles.ToImageSharp(reader.Image.Metadata, reader.File, reader.Losses, image.Metadata);
            Profiles.ShareWithFrame(image.Metadata, image.Frames.RootFrame.Metadata);
            return image;
        }
        catch
        {
            image.Dispose();
            throw;
        }
    }

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (WaveletException flaw)
        {
            throw new InvalidImageContentException(flaw.Message, flaw);
        }
    }

    private T Read<T>(Configuration configuration, Stream stream, Func<FileRows, T> load, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(configuration);
        var chosen = options ?? new();
        chosen = chosen.Threads == 0 ? chosen with { Threads = Math.Max(0, configuration.MaxDegreeOfParallelism) } : chosen;
        return Guard(() =>
        {
            using var reader = new FileRows(stream, chosen, cancellation);
            return load(reader);
        });
    }

    private sealed record Description(int Width, int Height, PixelTypeInfo PixelType, SixLabors.ImageSharp.Metadata.ImageMetadata Metadata) : IImageInfo;
}
