using SixLabors.ImageSharp.Advanced;

namespace WaveletCodec.ImageSharp;

/// <summary>Saves an image as <c>.wvl</c> or JPEG 2000, with the channels and depth of its pixel type. One instance can serve many calls at once.</summary>
/// <param name="options">The target, effort and so on, or null for the defaults. With no thread count, the image's configuration gives it.</param>
public sealed class WaveletEncoder(EncodeOptions? options = null) : IImageEncoder
{
    /// <summary>Whether profiles, EXIF and all other metadata are left out. Call <c>AutoOrient</c> first, because the orientation goes too.</summary>
    public bool SkipMetadata { get; init; }

    /// <summary>Makes it write this kind of JPEG 2000 instead of <c>.wvl</c>.</summary>
    public Jpeg2000Format? Jpeg2000 { get; init; }

    /// <summary>The quality layers of Part 1 JPEG 2000; one by default.</summary>
    public int Layers { get; init; } = 1;

    /// <summary>Writes the image to a stream, which stays open.</summary>
    /// <typeparam name="TPixel">Any pixel type of unsigned whole numbers.</typeparam>
    /// <param name="image">An image with one frame.</param>
    /// <param name="stream">Takes the file.</param>
    /// <exception cref="NotSupportedException">The image has further frames, or floating-point or signed samples.</exception>
    /// <exception cref="WaveletException">The image is over a limit, or no file is as small as the target.</exception>
    public void Encode<TPixel>(Image<TPixel> image, Stream stream)
        where TPixel : unmanaged, IPixel<TPixel> => Encode(image, stream, CancellationToken.None);

    /// <summary>As <see cref="Encode{TPixel}(Image{TPixel}, Stream)"/>, with no blocking write to the stream.</summary>
    /// <typeparam name="TPixel">Any pixel type of unsigned whole numbers.</typeparam>
    /// <param name="image">An image with one frame.</param>
    /// <param name="stream">Takes the file.</param>
    /// <param name="cancellationToken">Stops the work within a chunk.</param>
    public async Task EncodeAsync<TPixel>(Image<TPixel> image, Stream stream, CancellationToken cancellationToken)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var file = new MemoryStream();
        Encode(image, file, cancellationToken);
        file.Position = 0;
        await file.CopyToAsync(stream, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The same options for a format, with the layers only where it has them.</summary>
    internal WaveletEncoder For(Jpeg2000Format? format) => format == Jpeg2000 ? this
        : new(options) { SkipMetadata = SkipMetadata, Jpeg2000 = format, Layers = format is Jpeg2000Format.Jp2 or Jpeg2000Format.J2k ? Layers : 1 };

    private void Encode<TPixel>(Image<TPixel> image, Stream stream, CancellationToken cancellation)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        ArgumentNullException.ThrowIfNull(image);
        if (image.Frames.Count > 1)
        {
            throw new NotSupportedException($"The image has {image.Frames.Count} frames, and the plug-in saves one. Save Frames.CloneFrame(i) for each, or use WaveletPages.");
        }

        var configuration = image.GetConfiguration();
        var kind = PixelKind.Holding<TPixel>();
        var metadata = SkipMetadata ? ImageMetadata.None : Profiles.FromImageSharp(image.Metadata, image.Frames.RootFrame.Metadata);
        var info = new ImageInfo(image.Width, image.Height, kind.Layout) { Metadata = metadata };
        var chosen = options ?? new();
        chosen = chosen.Threads == 0 ? chosen with { Threads = Math.Max(0, configuration.MaxDegreeOfParallelism) } : chosen;
        if (Jpeg2000 is { } format)
        {
            Jpeg2000Codec.Encode(info, ReadRows, stream, format, chosen, Layers, cancellation);
        }
        else
        {
            Wavelet.Encode(info, ReadRows, stream, chosen, cancellation);
        }

        void ReadRows(int firstRow, int rowCount, Span<byte> destination)
        {
            int rowBytes = image.Width * kind.Layout.BytesPerPixel;
            for (int row = 0; row < rowCount; row++)
            {
                var pixels = image.Frames.RootFrame.PixelBuffer.DangerousGetRowSpan(firstRow + row);
                kind.ToSamples<TPixel>(configuration, pixels, destination.Slice(row * rowBytes, rowBytes));
            }
        }
    }
}
