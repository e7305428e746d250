using System.Globalization;

namespace WaveletCodec.Tests.Reference;

internal enum BankKind
{
    OddLength,
    EvenLength,
    Orthonormal,
}

/// <summary>Section 12: the two lowpass filters of a transform.</summary>
internal sealed record Bank(BankKind Kind, double[] Analysis, double[] Synthesis)
{
    // The taps come from the page itself, so that a slip in its table fails a test.
    private static readonly string[][] Table = ReadTable();

    public static Bank BuiltIn(int transform)
    {
        int row = Array.FindIndex(Table, cells => cells[1] == transform.ToString(CultureInfo.InvariantCulture));
        FieldReader.Require(row >= 0, "transform");
        double[] first = Taps(Table[row]);
        return Table[row][3] switch
        {
            "odd" => new(BankKind.OddLength, Mirror(first, skip: 1), Mirror(Taps(Table[row + 1]), skip: 1)),
            "even" => new(BankKind.EvenLength, Mirror(first, skip: 0), Mirror(Taps(Table[row + 1]), skip: 0)),
            _ => new(BankKind.Orthonormal, [.. Enumerable.Reverse(first)], first),
        };
    }

    public static Bank Pyramid()
    {
        double[] taps = Mirror([(0.25 - 0.575 / 2) * Math.Sqrt(2), 0.25 * Math.Sqrt(2), 0.575 * Math.Sqrt(2)], skip: 1);
        return new(BankKind.OddLength, taps, taps);
    }

    public static Bank Read(FieldReader fields)
    {
        var kind = (BankKind)fields.Number("kind of bank", most: 2);
        int analysisLength = fields.Number("analysis length", least: 1), synthesisLength = fields.Number("synthesis length", least: 1);
        return new(kind, Floats(analysisLength), Floats(synthesisLength));

        double[] Floats(int count) => [.. Enumerable.Range(0, count).Select(_ => fields.Float())];
    }

    private static double[] Mirror(double[] half, int skip) => [.. half, .. Enumerable.Reverse(half).Skip(skip)];

    private static double[] Taps(string[] cells) => Array.ConvertAll(cells[5].Split(' '), tap => double.Parse(tap, CultureInfo.InvariantCulture));

    private static string[][] ReadTable()
    {
        using var page = new StreamReader(typeof(Bank).Assembly.GetManifestResourceStream("format.md")!);
        return
        [
            .. from line in page.ReadToEnd().Split("## 12. Built-in banks")[1].Split('\n')
               where line.StartsWith('|')
               select line.Split('|', StringSplitOptions.TrimEntries),
        ];
    }
}
