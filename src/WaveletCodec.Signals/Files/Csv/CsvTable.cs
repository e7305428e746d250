using System.Globalization;
using System.Text.RegularExpressions;

namespace WaveletCodec.Signals;

/// <summary>The shape of a table, told from its first rows: which columns hold numbers, where those start, and their headings.</summary>
internal sealed partial class CsvTable
{
    private readonly string text;
    private readonly char separator;
    private readonly CsvRow[] headings;
    private readonly CsvRow[] sample;

    private CsvTable(string text, char separator)
    {
        (this.text, this.separator) = (text, separator);
        CsvRow[] rows = [.. CsvText.Rows(text, separator).Take(CsvText.SampleRows)];

        // Most rows decide, since titles and settings above the table may hold numbers too.
        var counts = rows.SelectMany(row => row.Cells.Index()).Where(cell => IsNumber(cell.Item)).CountBy(cell => cell.Index).ToArray();
        int most = counts.Select(column => column.Value).DefaultIfEmpty().Max();
        NumberColumns = [.. counts.Where(column => 2 * column.Value > most).Select(column => column.Key).Order()];
        int start = rows.TakeWhile(row => NumberColumns.Length == 0 || !IsNumber(row[NumberColumns[0]])).Count();
        while (start > 0 && NumberColumns.Length > 0 && IsFaultyData(rows[start - 1], isFirst: start == 1))
        {
            start--;
        }

        (headings, sample) = (rows[..start], rows[start..]);
    }

    public int[] NumberColumns { get; }

    /// <param name="text">The whole file.</param>
    /// <param name="hasColumns">Whether the user asked for a column by a number above 1, which settles what a comma is.</param>
    public static CsvTable Parse(string text, bool hasColumns)
    {
        var table = new CsvTable(text, CsvText.FindSeparator(text));
        table = table.separator == ',' && !hasColumns && table.CommasAreDecimal() ? new(text, CsvText.NoSeparator) : table;
        return table.NumberColumns.Length > 0 ? table : throw new InvalidDataException("This is neither a WAV file nor a table with a column of numbers.");
    }

    /// <summary>What stands above a column, from the nearest cell up: a unit may have a row of its own under the name.</summary>
    public IEnumerable<string> HeadingsOf(int column) =>
        Enumerable.Reverse(headings).Select(row => row[column]).Take(2).Where(cell => cell is not ("" or "-"));

    /// <summary>Of two cells, the upper is the name if its row names every column; otherwise it is a title.</summary>
    public string NameOf(int column) => HeadingsOf(column).ToArray() switch
    {
        [_, var upper] when NumberColumns.Length > 1 && NumberColumns.All(other => headings[^2][other] is { Length: > 0 } cell && !IsNumber(cell)) => upper,
        [var nearest, ..] => nearest,
        _ => (column + 1).ToString(CultureInfo.InvariantCulture),
    };

    /// <summary>A column by its heading, or else by its number from 1.</summary>
    public int Find(string wanted)
    {
        int[] columns = [.. Enumerable.Range(0, sample.Max(row => row.Cells.Length))];
        foreach (var comparer in new[] { StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase })
        {
            switch (Array.FindAll(columns, column => HeadingsOf(column).Contains(wanted.Trim(), comparer)))
            {
                case [var only]:
                    return only;
                case [var first, var second, ..]:
                    throw new InvalidDataException($"Columns {first + 1} and {second + 1} are both headed {TextFile.Quote(wanted)}. Choose one by its number.");
            }
        }

        return int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= columns.Length
            ? number - 1
            : throw new InvalidDataException(
                $"There is no column {TextFile.Quote(wanted)}. Those with numbers are {string.Join(", ", NumberColumns.Take(20).Select(NameOf).Select(TextFile.Quote))}.");
    }

    /// <summary>Whether a column starts as an index or a clock does.</summary>
    public bool Rises(int column)
    {
        double[] values = [.. sample.Select(row => NumberColumn.ParseEither(row[column])).OfType<double>()];
        return values.Length > 1 && values[^1] > values[0] && values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);
    }

    /// <summary>A column may end before the others do, but may have no gap.</summary>
    public List<double> Read(int column)
    {
        var numbers = new NumberColumn(NameOf(column), separator);
        int? firstEmpty = null;
        foreach (CsvRow row in CsvText.Rows(text, separator).Skip(headings.Length))
        {
            if (row[column].Length == 0)
            {
                firstEmpty ??= row.Line;
            }
            else
            {
                numbers.Add(firstEmpty ?? row.Line, firstEmpty is null ? row[column] : "");
            }
        }

        return numbers.Finish() is { Count: > 0 } values ? values : throw new InvalidDataException($"Column {TextFile.Quote(NameOf(column))} is empty.");
    }

    private static bool IsNumber(string cell) => NumberColumn.ParseEither(cell) is not null;

    [GeneratedRegex(@"\A[-+\u2212]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex DecimalComma();

    /// <summary>NaN, infinity, n/a, null and the errors of spreadsheets.</summary>
    [GeneratedRegex(@"\A(?:[-+]?(?:nan|inf|infinity|∞)|n/a|null|#(?:n/a|[a-z/0]+[!?]))\z", RegexOptions.IgnoreCase)]
    private static partial Regex NoValue();

    [GeneratedRegex(@"(?<![\w.,])\d+[.,．]\d+\z")]
    private static partial Regex Decimals();

    /// <summary>A bad value in the first row of data must be reported, and not pass for a heading.</summary>
    private bool IsFaultyData(CsvRow row, bool isFirst) =>
        NoValue().IsMatch(row[NumberColumns[0]])
        || (NumberColumns.Length > 1 ? NumberColumns[1..].Any(column => IsNumber(row[column]) && (!isFirst || Decimals().IsMatch(row[column])))
            : !isFirst && Decimals().IsMatch(row[NumberColumns[0]]));

    /// <summary>A spreadsheet with decimal commas saves one column as lines such as "0,25", which look like two.</summary>
    private bool CommasAreDecimal()
    {
        if (sample.Length == 0 || !sample.All(row => DecimalComma().IsMatch(string.Join(',', row.Cells))))
        {
            return false;
        }

        if (headings.Length > 0)
        {
            return headings[^1].Cells.Length == 1;
        }

        if (sample.Any(row => row.Cells is [_] or ["-0", _] or [_, ['0', _, ..]]))
        {
            return true;
        }

        return Rises(0) ? false : throw new InvalidDataException(
            $"Line {sample[0].Line}, {TextFile.Quote(string.Join(',', sample[0].Cells))}, may be two columns or one with a decimal comma. Add a line of headings.");
    }
}
