using System.Globalization;

namespace WaveletCodec.Lab.Reporting;

/// <summary>The table of codecs, the same in the terminal and on the page.</summary>
internal static class SummaryTable
{
    private const string Missing = "-";

    public static string[] Headings { get; } =
        ["Codec", "BD-rate", "on SSIM", "on MS-SSIM", "BD-PSNR", "Enc. MP/s", "Dec. MP/s", "Redundancy", "Images"];

    public static string[] Row(CodecSummary codec) =>
    [
        codec.Name,
        Percent(codec.BdRate),
        Percent(codec.BdRateSsim),
        Percent(codec.BdRateMsSsim),
        Format(codec.BdPsnr, "+0.00 dB;-0.00 dB;0.00 dB"),
        Speed(codec.EncodeSpeed),
        Speed(codec.DecodeSpeed),
        Format(codec.Redundancy, "0.00"),
        Format(codec.Images, "0"),
    ];

    public static string Percent(double? value) => Format(value, "+0.0'%';-0.0'%';0.0'%'");

    public static string Markdown(Summary summary)
    {
        string[][] rows = [Headings, .. summary.Codecs.Select(codec => Row(codec).Select(Escape).ToArray())];
        int[] widths = [.. Headings.Index().Select(column => rows.Max(row => row[column.Index].Length))];
        string[] rule = [.. widths.Select((width, column) => column == 0 ? new string('-', width) : ":".PadLeft(width, '-'))];
        return string.Join(Environment.NewLine, [Line(rows[0]), Line(rule), .. rows.Skip(1).Select(Line)]);

        string Line(string[] cells) =>
            $"| {string.Join(" | ", cells.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))} |";
    }

    private static string Escape(string cell) => string.Concat(Printable.Line(cell).Select(letter => letter is '|' or '<' or '\\' ? $"\\{letter}" : $"{letter}"));

    private static string Speed(double? value) => Format(value, value < 10 ? "0.00" : "0.0");

    private static string Format(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? Missing;
}
