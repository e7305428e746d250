using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec;

public static partial class Wavelet
{
    /// <summary>Decodes the largest picture of the image's shape that fits a size, from as few levels as will do. It never enlarges.</summary>
    /// <param name="input">The file.</param>
    /// <param name="maxWidth">The most pixels per row.</param>
    /// <param name="maxHeight">The most rows.</param>
    /// <param name="options">Which page and part; by default all of the first. <see cref="DecodeOptions.Reduce"/> is not used.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static DecodedImage DecodeThumbnail(Stream input, int maxWidth, int maxHeight, DecodeOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxWidth);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxHeight);
        (int width, int height) = (0, 0);
        using var reader = WaveletReader.Open(new ByteSource(Argument.NotNull(input), isAsync: false, cancellation), options ?? new(), region =>
        {
            double scale = Math.Min(1, Math.Min((double)maxWidth / region.Width, (double)maxHeight / region.Height));
            (width, height) = ((int)Math.Max(1, Math.Round(region.Width * scale)), (int)Math.Max(1, Math.Round(region.Height * scale)));
            return int.Log2(Math.Min(region.Width / width, region.Height / height));
        });
        return reader.Decode(width, height, buffer => Shrink(reader, buffer, cancellation));
    }

    /// <inheritdoc cref="DecodeThumbnail(Stream, int, int, DecodeOptions?, CancellationToken)"/>
    public static DecodedImage DecodeThumbnail(ReadOnlyMemory<byte> file, int maxWidth, int maxHeight, DecodeOptions? options = null, CancellationToken cancellation = default) =>
        DecodeThumbnail(AsStream(file), maxWidth, maxHeight, options, cancellation);

    private static void Shrink(WaveletReader reader, PixelBuffer thumbnail, CancellationToken cancellation)
    {
        var (width, height, layout) = reader.Image;
        if ((width, height) == (thumbnail.View.Width, thumbnail.View.Height))
        {
            reader.ReadRows(thumbnail, cancellation);
            return;
        }

        using var strip = new PooledPixels(width, Math.Min(height, 64), layout, mayBeShorter: true);
        using var resizer = new AreaResizer(width, height, thumbnail);
        while (reader.ReadRows(strip.Buffer, cancellation) is > 0 and var rows)
        {
            resizer.Add(strip.Buffer.View, rows);
        }
    }
}
