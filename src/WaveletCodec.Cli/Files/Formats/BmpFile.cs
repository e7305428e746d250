using System.Buffers.Binary;
using Sdcb.SimdCodecs.Bmp;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Cli.Files.Formats;

internal static class BmpFile
{
    /// <summary>Whether run-length coded pixels end past the file's end. The library checks the other kinds itself.</summary>
    public static bool IsCut(ReadOnlySpan<byte> file)
    {
        const int PixelsAt = 10, HeaderBytes = 14, Compression = 30, PixelBytes = 34;
        static long Field(ReadOnlySpan<byte> file, int offset) => BinaryPrimitives.ReadUInt32LittleEndian(file[offset..]);
        return Field(file, HeaderBytes) >= 40 && Field(file, Compression) is 1 or 2 && Field(file, PixelsAt) + Field(file, PixelBytes) > file.Length;
    }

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
