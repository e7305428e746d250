using Sdcb.SimdCodecs.Webp;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Files.Formats.Whole;

internal static class WebpFile
{
    /// <summary>Returns where the file's chunks end, and those of metadata by their types. Any other that is not the picture is named.</summary>
    public static long Account(byte[] file, Dictionary<string, byte[]> metadata, FileWork work)
    {
        long at = 12;
        for (long end = Math.Min(file.Length, 8 + ByteOrder.Little(file.AsSpan(4, 4))); at + 8 <= end;)
        {
            string type = Encoding.Latin1.GetString(file, (int)at, 4);
            long length = ByteOrder.Little(file.AsSpan((int)at + 4, 4));
            if (at + 8 + length > file.Length)
            {
                throw new InvalidDataException($"It ends within its chunk {type.Trim()}.");
            }

            bool isCarried = type is "ICCP" or "EXIF" or "XMP "
                ? metadata.TryAdd(type, file.AsSpan((int)at + 8, (int)length).ToArray())
                : type is "VP8 " or "VP8L" or "VP8X" or "ALPH" or "ANIM" or "ANMF";
            if (!isCarried)
            {
                work.LeaveOut($"the WebP chunk {type.Trim()}");
            }

            at += 8 + length + (length % 2);
        }

        return at;
    }

    /// <summary>Writes losslessly, also under transparent pixels, unless a quality is given.</summary>
    public static void Write(OutputPage page, Stream output, FileWork work)
    {
        Codecs.EncodeOptions options = work.Quality is { } lossy ? new WebpLossyEncodeOptions { Quality = lossy } : new WebpLosslessEncodeOptions { Exact = true };
        var metadata = new ImageMetadata { IccProfile = page.Metadata.TakeProfile(), Exif = page.Metadata.TakeExif(), Xmp = page.Metadata.TakeXmp() };
        output.Write(Library.Encode(page.Rows.ReadAll(), Codecs.ImageFormat.Webp, options, work.Cancellation, metadata));
    }
}
