using Sdcb.SimdCodecs.Webp;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Cli.Files.Formats;

internal static class WebpFile
{
    /// <summary>Writes losslessly, also under transparent pixels, unless a quality is given.</summary>
    public static void Write(PixelView image, int? quality, Stream output, CancellationToken cancellation)
    {
        Codecs.EncodeOptions options = quality is { } lossy ? new WebpLossyEncodeOptions { Quality = lossy } : new WebpLosslessEncodeOptions { Exact = true };
        output.Write(CommonFormats.Encode(image, Codecs.ImageFormat.Webp, options, cancellation));
    }
}
