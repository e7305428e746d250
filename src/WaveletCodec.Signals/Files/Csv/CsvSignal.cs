using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace WaveletCodec.Signals;

/// <summary>Chooses the column of a table that holds the signal, and the one that gives its sample rate.</summary>
internal static partial class CsvSignal
{
    private const string TimeUnit = "(?<unit>(?:[mnuµμ]|milli|micro|nano)?s(?:ec(?:ond)?s?)?|min(?:ute)?s?|h(?:ours?)?)";

    public static Signal Read(string text, string? wantedColumn, double? sampleRate)
    {
        var table = CsvTable.Parse(text, hasColumns: int.TryParse(wantedColumn, CultureInfo.InvariantCulture, out int number) && number > 1);
        int[] clocks = Array.FindAll(table.NumberColumns, column => SecondsPerUnit(table, column) is not null);
        int chosen = wantedColumn is { } wanted
            ? table.Find(wanted)
            : table.NumberColumns.FirstOrDefault(column => !clocks.Contains(column) && !table.Rises(column), table.NumberColumns[^1]);

        double? rate = sampleRate ?? (clocks.Where(column => column != chosen).ToArray() is [var clock, ..] ? RateFrom(table, clock) : null);
        return new(CollectionsMarshal.AsSpan(table.Read(chosen)), rate) { Column = table.NameOf(chosen) };
    }

    /// <summary>"time", "t", "seconds", "Time (ms)", "time_us" and the like. A unit that is not known makes it no clock.</summary>
    [GeneratedRegex($@"\A(?:(?:time|t)(?:[\s_/(\[]+(?:in\s+)?{TimeUnit}[)\]]?)?|[(\[]{TimeUnit}[)\]]|(?=ms|sec|milli){TimeUnit})\z", RegexOptions.IgnoreCase)]
    private static partial Regex TimeHeading();

    private static double? RateFrom(CsvTable table, int column)
    {
        List<double> times = table.Read(column);
        if (times.Count < 2)
        {
            return null;
        }

        // Rounded times wander about the line. Only what would show in a picture counts as uneven.
        double step = (times[^1] - times[0]) / (times.Count - 1);
        double tolerance = step * Math.Max(0.5, times.Count / 200.0);
        double rate = 1 / (step * SecondsPerUnit(table, column).GetValueOrDefault());
        return rate is >= Signal.MinSampleRate and <= Signal.MaxSampleRate && times.Index().All(time => Math.Abs(time.Item - times[0] - (time.Index * step)) <= tolerance)
            ? rate
            : throw new InvalidDataException(
                $"The times in column {TextFile.Quote(table.NameOf(column))} do not rise in even steps. Give a sample rate to take the rows as evenly spaced.");
    }

    /// <summary>Null for a column that is not headed as time.</summary>
    private static double? SecondsPerUnit(CsvTable table, int column)
    {
        string heading = table.HeadingsOf(column).ToArray() switch
        {
            [var unit, var name] when TimeHeading().IsMatch(name) => $"{name} {unit}",
            [var name, ..] => name,
            _ => "",
        };
        var match = TimeHeading().Match(heading);
        return !match.Success ? null : match.Groups["unit"].Value.ToLowerInvariant() switch
        {
            ['h', ..] => 3600,
            ['m', 'i', 'n', ..] => 60,
            ['u' or 'µ' or 'μ', ..] or ['m', 'i', 'c', ..] => 1e-6,
            ['m', ..] => 1e-3,
            ['n', ..] => 1e-9,
            _ => 1,
        };
    }
}
