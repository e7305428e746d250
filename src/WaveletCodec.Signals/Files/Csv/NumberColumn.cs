using System.Globalization;
using System.Text.RegularExpressions;

namespace WaveletCodec.Signals;

/// <summary>Collects the numbers of a column. They are read with a decimal point and with a decimal comma, until one reading fails.</summary>
internal sealed partial class NumberColumn(string name, char separator)
{
    private const string OtherGroupMarks = "' \u00A0\u202F\u2019";

    private readonly Reading withPoint = new('.');
    private readonly Reading withComma = new(',');
    private (int Line, string Cell)? firstAmbiguous;
    private bool hasWholeNumber;

    public static double? ParseEither(string cell) => Parse(cell, '.') ?? Parse(cell, ',');

    public void Add(int line, string cell)
    {
        double? point = withPoint.Add(cell);
        double? comma = withComma.Add(cell);
        if (point is null && comma is null)
        {
            string fault = cell.Length == 0 ? "has no value"
                : ParseEither(cell) is null ? $"holds {TextFile.Quote(cell)}, which is not a number"
                : $"holds {TextFile.Quote(cell)}, whose decimal mark differs from that of the lines above";
            throw new InvalidDataException($"Line {line} of column {TextFile.Quote(name)} {fault}.");
        }

        hasWholeNumber |= point == comma;
        firstAmbiguous ??= point == comma ? null : (line, cell);
    }

    public List<double> Finish()
    {
        if (withPoint.Values is null || withComma.Values is null || firstAmbiguous is not var (line, cell))
        {
            return withPoint.Values ?? withComma.Values!;
        }

        // Every mark so far has three digits after it. Where each number has one, it is the decimal mark.
        bool isPoint = cell.Contains('.');
        return !hasWholeNumber || (isPoint && separator == ',')
            ? (isPoint ? withPoint.Values : withComma.Values)
            : throw new InvalidDataException(
                $"Line {line} of column {TextFile.Quote(name)} holds {TextFile.Quote(cell)}, which may have decimals or thousands. "
                + "Save it without thousands separators, or with the same number of decimals on each line.");
    }

    private static double? Parse(string cell, char decimalMark)
    {
        // Spreadsheets keep a number as text with ="1" or '1, and typeset it with a true minus or in brackets.
        string plain = cell is ['(', .. var owed, ')'] ? "-" + owed : cell.Replace('\u2212', '-').Trim('=', '"', '\'');
        if (plain.AsSpan().ContainsAny(decimalMark == '.' ? "," + OtherGroupMarks : "." + OtherGroupMarks))
        {
            if (Grouped().Match(plain) is not { Success: true } grouped || grouped.Groups["mark"].Value[0] == decimalMark)
            {
                return null;
            }

            plain = plain.Replace(grouped.Groups["mark"].Value, "");
            if (plain.Contains(decimalMark == '.' ? ',' : '.'))
            {
                return null;
            }
        }

        return double.TryParse(plain.Replace(decimalMark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && Signal.IsSample(value)
            ? value
            : null;
    }

    [GeneratedRegex(@"\A[-+]?[1-9][0-9]{0,2}(?<mark>[.," + OtherGroupMarks + @"])[0-9]{3}(?:\k<mark>[0-9]{3})*(?:(?!\k<mark>)[.,][0-9]*)?\z")]
    private static partial Regex Grouped();

    private sealed class Reading(char decimalMark)
    {
        /// <summary>Null once a cell has failed.</summary>
        public List<double>? Values { get; private set; } = [];

        public double? Add(string cell)
        {
            if (Values is not null && Parse(cell, decimalMark) is { } value)
            {
                Values.Add(value);
                return value;
            }

            Values = null;
            return null;
        }
    }
}
