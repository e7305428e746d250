using Sdcb.SimdCodecs.Webp;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Files.Formats.Whole;

internal static class WebpFile
{
    private const int HeaderBytes = 12;

    /// <summary>Returns where the file's chunks end, and those of metadata by their types. Any other that is not the picture is named.</summary>
    public static long Account(byte[] file, Dictionary<string, byte[]> metadata, FileWork work)
    {
        long end = HeaderBytes;
        foreach (var (type, start, length) in Chunks(file))
        {
            bool isCarried = type is "ICCP" or "EXIF" or "XMP "
                ? metadata.TryAdd(type, file.AsSpan(start, length).ToArray())
                : type is "VP8 " or "VP8L" or "VP8X" or "ALPH" or "ANIM" or "ANMF";
            if (!isCarried)
            {
                work.LeaveOut($"the WebP chunk {type.Trim()}");
            }

            end = (long)start + length + (length % 2);
        }

        return end;
    }

    /// <summary>Past the end of lossy data the library reads zeros. So the data is whole only if other bytes after it give the same picture.</summary>
    public static void CheckWhole(byte[] file, Codecs.IDecodedImage decoded, FileWork work)
    {
        const int Added = 64;
        foreach (var (_, start, length) in Chunks(file).Where(chunk => chunk.Type == "VP8 ").Take(1))
        {
            byte[] longer = [.. file.AsSpan(0, start + length), .. Enumerable.Repeat((byte)0xA7, Added), .. file.AsSpan(start + length)];
            BinaryPrimitives.WriteInt32LittleEndian(longer.AsSpan(4), BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(4)) + Added);
            BinaryPrimitives.WriteInt32LittleEndian(longer.AsSpan(start - 4), length + Added);
            using var again = WebpImageDecoder.Decode(longer, null, work.Cancellation);
            if (!again.Pixels.SequenceEqual(decoded.Pixels))
            {
                throw Library.EndsEarly();
            }
        }
    }

    /// <summary>Writes losslessly, also under transparent pixels, unless a quality is given.</summary>
    public static void Write(OutputPage page, Stream output, FileWork work)
    {
        Codecs.EncodeOptions options = work.Quality is { } lossy ? new WebpLossyEncodeOptions { Quality = lossy } : new WebpLosslessEncodeOptions { Exact = true };
        var metadata = new ImageMetadata { IccProfile = page.Metadata.TakeProfile(), Exif = page.Metadata.TakeExif(), Xmp = page.Metadata.TakeXmp() };
        output.Write(Library.Encode(page.Rows, WebpImageEncoder.Registration, options, work, metadata));
    }

    private static IEnumerable<(string Type, int Start, int Length)> Chunks(byte[] file)
    {
        for (long at = HeaderBytes, end = Math.Min(file.Length, 8 + ByteOrder.Little(file.AsSpan(4, 4))); at + 8 <= end;)
        {
            string type = Encoding.Latin1.GetString(file, (int)at, 4);
            long length = ByteOrder.Little(file.AsSpan((int)at + 4, 4));
            yield return at + 8 + length <= file.Length ? (type, (int)at + 8, (int)length) : throw new InvalidDataException($"It ends within its chunk {type.Trim()}.");
            at += 8 + length + (length % 2);
        }
    }
}
