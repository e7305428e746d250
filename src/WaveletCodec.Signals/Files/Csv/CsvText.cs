using System.Text;
using System.Text.RegularExpressions;

namespace WaveletCodec.Signals;

/// <summary>The trimmed cells of one row, and the line on which it starts.</summary>
internal readonly record struct CsvRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Splits text into rows and cells as RFC 4180 does, with any of the usual separators.</summary>
internal static partial class CsvText
{
    /// <summary>The separator of a table with one column.</summary>
    public const char NoSeparator = '\0';

    /// <summary>How many rows are looked at to tell a table's shape.</summary>
    public const int SampleRows = 1000;

    private const int MaxColumns = 16384;

    /// <summary>The one that Excel's "sep=" line names, or else the first that splits most rows.</summary>
    public static char FindSeparator(string text) =>
        SeparatorLine().Match(text) is { Success: true } declared
            ? declared.Groups[1].Value[0]
            : "\t;|, ".FirstOrDefault(candidate =>
                Rows(text, candidate).Take(SampleRows).Sum(row => row.Cells.Length > 1 ? 1 : -1) > 0, NoSeparator);

    /// <summary>Every row that holds something, and is no comment.</summary>
    public static IEnumerable<CsvRow> Rows(string text, char separator)
    {
        for (int position = 0, line = 1; position < text.Length;)
        {
            int start = position;
            string[] cells = ReadRow(text, separator, ref position);
            if (cells.Any(cell => cell.Length > 0) && !cells[0].StartsWith("# ", StringComparison.Ordinal) && !(separator == ' ' && cells[0] == "#"))
            {
                yield return new(line, cells);
            }

            line += CountLines(text.AsSpan(start, position - start));
        }
    }

    [GeneratedRegex(@"\A""?sep=(.)""?[\r\n]", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();

    private static int CountLines(ReadOnlySpan<char> text) => text.Count('\n') + text.Count('\r') - text.Count("\r\n");

    private static string[] ReadRow(string text, char separator, ref int position)
    {
        var cells = new List<string>();
        do
        {
            string cell = ReadCell(text, separator, ref position);

            // A run of spaces is one separator.
            if ((separator != ' ' || cell.Length > 0) && cells.Count < MaxColumns)
            {
                cells.Add(cell);
            }
        }
        while (position < text.Length && text[position++] == separator);

        position += text.AsSpan(position - 1).StartsWith("\r\n") ? 1 : 0;
        return [.. cells];
    }

    private static string ReadCell(string text, char separator, ref int position)
    {
        while (position < text.Length && text[position] == ' ')
        {
            position++;
        }

        string quoted = position < text.Length && text[position] == '"' ? ReadQuoted(text, ref position) : "";
        var rest = text.AsSpan(position);
        rest = rest.IndexOfAny(separator, '\r', '\n') is >= 0 and var end ? rest[..end] : rest;
        position += rest.Length;
        return string.Concat(quoted, rest).Trim();
    }

    /// <summary>A quote that never closes is left where it is, as a letter of its cell.</summary>
    private static string ReadQuoted(string text, ref int position)
    {
        var cell = new StringBuilder();
        for (int start = position + 1, quote; (quote = text.IndexOf('"', start)) >= 0; start = quote + 2)
        {
            cell.Append(text, start, quote - start);
            if (quote + 1 == text.Length || text[quote + 1] != '"')
            {
                position = quote + 1;
                return cell.ToString();
            }

            cell.Append('"');
        }

        return "";
    }
}
