using System.Globalization;

namespace WaveletCodec.Lab.Reporting;

/// <summary>The table of codecs, the same in the terminal and on the page.</summary>
internal static class SummaryTable
{
    private const string Missing = "-";

    private static readonly Column Name = new("Codec", codec => codec.Name), Images = new("Images", codec => Format(codec.Images, "0"));
    private static readonly Column[] Speeds = [new("Enc. MP/s", codec => Speed(codec.EncodeSpeed)), new("Dec. MP/s", codec => Speed(codec.DecodeSpeed))];

    private static readonly Column[] OfLosslessFiles = [Name, new("Lossless size", codec => Ratio(codec.LosslessRatio)), .. Speeds, Images];

    private static readonly Column[] OfCurves =
    [
        Name,
        new("BD-rate", codec => Percent(codec.BdRate)),
        new("on SSIM", codec => Percent(codec.BdRateSsim)),
        new("on MS-SSIM", codec => Percent(codec.BdRateMsSsim)),
        new("BD-PSNR", codec => Format(codec.BdPsnr, "+0.00 dB;-0.00 dB;0.00 dB")),
        .. Speeds,
        new("Redundancy", codec => Format(codec.Redundancy, "0.00")),
        Images,
        new("on SSIMULACRA 2", codec => Percent(codec.BdRateSsimulacra2)),
    ];

    public static string[] Headings(Summary summary) => [.. Columns(summary).Select(column => column.Heading)];

    public static string[] Row(Summary summary, CodecSummary codec) => [.. Columns(summary).Select(column => column.Cell(codec))];

    public static string Ratio(double? value) => Format(value, "0.000x");

    public static string Percent(double? value) => Format(value, "+0.0'%';-0.0'%';0.0'%'");

    public static string Markdown(Summary summary)
    {
        string[][] rows = [Headings(summary), .. summary.Codecs.Select(codec => Row(summary, codec).Select(Escape).ToArray())];
        int[] widths = [.. rows[0].Index().Select(column => rows.Max(row => row[column.Index].Length))];
        string[] rule = [.. widths.Select((width, column) => column == 0 ? new string('-', width) : ":".PadLeft(width, '-'))];
        return string.Join(Environment.NewLine, [Line(rows[0]), Line(rule), .. rows.Skip(1).Select(Line)]);

        string Line(string[] cells) =>
            $"| {string.Join(" | ", cells.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))} |";
    }

    private static Column[] Columns(Summary summary) => summary.IsLossless ? OfLosslessFiles : OfCurves;

    private static string Escape(string cell) => string.Concat(Printable.Line(cell).Select(letter => letter is '|' or '<' or '\\' ? $"\\{letter}" : $"{letter}"));

    private static string Speed(double? value) => Format(value, value < 10 ? "0.00" : "0.0");

    private static string Format(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? Missing;

    private sealed record Column(string Heading, Func<CodecSummary, string> Cell);
}
