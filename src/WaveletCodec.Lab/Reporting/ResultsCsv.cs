using System.Globalization;
using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Reporting;

/// <summary><c>results.csv</c>: a row for each coded file.</summary>
internal static class ResultsCsv
{
    private const string Header = "image,codec,setting,bytes,bpp,psnr,ssim,ms_ssim,encode_ms,decode_ms,ssimulacra2\n";

    public static string Text(Results results) => Header + string.Concat(
        from image in results.Images
        from codec in results.CodecNames
        from point in image.Curve(codec)
        select Row(image.Facts, codec, point));

    /// <summary>Quoted as RFC 4180 has it, and led by an apostrophe where a spreadsheet would see a formula.</summary>
    public static string Cell(string text)
    {
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        return text.Any(",;\"\t\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    private static string Row(ImageFacts image, string codec, Measurement point)
    {
        var quality = point.Quality;
        double?[] numbers = [point.Setting, point.Bytes, image.BitsPerPixel(point.Bytes), quality.Psnr, quality.Ssim, quality.MsSsim];
        string times = Invariant($"{point.EncodeMs:0.###},{point.DecodeMs:0.###}");
        return $"{Cell(image.Name)},{Cell(codec)},{string.Join(',', numbers.Select(Number))},{times},{Number(quality.Ssimulacra2)}\n";
    }

    private static string Number(double? value) =>
        value is double.PositiveInfinity ? "inf" : value?.ToString("0.##########", CultureInfo.InvariantCulture) ?? "";
}
