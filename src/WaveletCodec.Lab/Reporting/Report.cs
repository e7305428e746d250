using WaveletCodec.Lab.Analysis;
using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Reporting;

/// <summary>Writes every file that a sweep leaves for people and their programs.</summary>
internal static class Report
{
    public static Summary Write(Results results, string folder)
    {
        if (results.Images.Length == 0)
        {
            // An empty report must not replace a good one.
            throw new SweepException($"No image could be read. {results.Problems.FirstOrDefault(problem => problem.IsFailure)}");
        }

        var summary = Comparison.Summarize(results);
        var figures = Figures.Of(results, summary);
        (string Name, string Text)[] files =
        [
            ("results.csv", ResultsCsv.Text(results)),
            ("summary.json", SummaryJson.Text(results, summary)),
            .. figures.Select(figure => (figure.FileName, figure.Svg)),
            ("report.html", new ReportPage(results, summary).Text(figures)),
        ];

        Directory.CreateDirectory(folder);
        foreach (var (name, text) in files)
        {
            WholeFile.Write(Path.Combine(folder, name), text);
        }

        return summary;
    }
}
