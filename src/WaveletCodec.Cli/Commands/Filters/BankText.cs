using System.Text;
using WaveletCodec.Signals;

namespace WaveletCodec.Cli.Commands.Filters;

/// <summary>Filter banks as the terminal shows them.</summary>
internal static class BankText
{
    /// <summary>A line for each bank.</summary>
    public static string Table(IEnumerable<BankProperties> banks) => Columns(
    [
        ["Name", "Lengths", "Zeros", "Sobolev", "Daubechies", "Gain (dB)", "Kind"],
        .. banks.Select(bank => new[]
        {
            bank.Bank.Name,
            $"{bank.Bank.AnalysisLowpass.Length}/{bank.Bank.SynthesisLowpass.Length}",
            $"{bank.Analysis.Zeros}/{bank.Synthesis.Zeros}",
            $"{bank.Analysis.SobolevExponent:0.00}/{bank.Synthesis.SobolevExponent:0.00}",
            $"{Verdict(bank.Analysis)}/{Verdict(bank.Synthesis)}",
            $"{bank.CodingGain:0.000}",
            Kind(bank.Bank),
        }),
    ]) + Environment.NewLine + Environment.NewLine
        + "Pairs are analysis/synthesis. A lowpass's zeros at z = -1 are the vanishing moments of the other side's wavelet.";

    /// <summary>All about one bank.</summary>
    public static string Details(BankProperties properties)
    {
        var (bank, analysis, synthesis) = (properties.Bank, properties.Analysis, properties.Synthesis);
        string summary = Columns(
        [
            ["Name", bank.Name],
            ["Kind", Kind(bank)],
            ["Coding gain", $"{properties.CodingGain:0.000} dB"],
            ["Reconstruction error", $"{properties.ReconstructionError:0.0e0}"],
        ]);
        string sides = Columns(
        [
            ["", "Analysis", "Synthesis"],
            ["Lowpass length", $"{bank.AnalysisLowpass.Length}", $"{bank.SynthesisLowpass.Length}"],
            ["Zeros at z = -1", $"{analysis.Zeros}", $"{synthesis.Zeros}"],
            ["Vanishing moments", $"{synthesis.Zeros}", $"{analysis.Zeros}"],
            ["Sobolev exponent", $"{analysis.SobolevExponent:0.000}", $"{synthesis.SobolevExponent:0.000}"],
            ["Daubechies condition", Condition(analysis), Condition(synthesis)],
        ]);
        string taps = Columns(
        [
            ["Tap", " Analysis lowpass", " Synthesis lowpass"],
            .. Enumerable.Range(0, Math.Max(bank.AnalysisLowpass.Length, bank.SynthesisLowpass.Length))
                .Select(index => new[] { $"{index}", Tap(bank.AnalysisLowpass, index), Tap(bank.SynthesisLowpass, index) }),
        ]);
        return string.Join(Environment.NewLine + Environment.NewLine, summary, sides, taps);
    }

    /// <summary>The text of what <paramref name="write"/> writes as JSON.</summary>
    public static string Json(Action<Stream> write)
    {
        using var text = new MemoryStream();
        write(text);
        return Encoding.UTF8.GetString(text.GetBuffer().AsSpan(0, (int)text.Length).TrimEnd((byte)'\n'));
    }

    private static string Kind(FilterBank bank) => bank.Kind switch
    {
        FilterBankKind.Orthonormal => "orthonormal",
        _ => bank.HasIntegerForm ? "linear phase, with an integer form" : "linear phase",
    };

    private static string Verdict(Regularity side) => side.MeetsDaubechiesCondition ? "met" : "no";

    private static string Condition(Regularity side) =>
        $"{(side.MeetsDaubechiesCondition ? "met" : "not met")}: {side.RemainderSupremum:0.###} against {side.DaubechiesBound}";

    private static string Tap(IReadOnlyList<double> taps, int index) => index < taps.Count ? $"{taps[index]: 0.000000000000;-0.000000000000}" : "";

    private static string Columns(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length) + 2)];
        return string.Join(Environment.NewLine, rows.Select(row => string.Concat(row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd()));
    }
}
