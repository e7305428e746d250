using Sdcb.SimdCodecs.Bmp;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Cli.Files.Formats;

internal static class BmpFile
{
    public static void Write(PixelView image, Stream output, CancellationToken cancellation)
    {
        var (across, down, _) = image.Metadata.Resolution?.In(ResolutionUnit.Meter) ?? default;
        var options = new BmpEncodeOptions
        {
            Format = image.Layout.HasAlpha ? BmpEncodeFormat.Argb32 : image.Layout.Channels == 1 ? BmpEncodeFormat.Indexed8 : BmpEncodeFormat.Rgb24,
            IccProfile = image.Metadata.IccProfile,
            PixelsPerMeterX = (int)Math.Round(across),
            PixelsPerMeterY = (int)Math.Round(down),
        };
        output.Write(CommonFormats.Encode(image, Codecs.ImageFormat.Bmp, options, cancellation));
    }
}
