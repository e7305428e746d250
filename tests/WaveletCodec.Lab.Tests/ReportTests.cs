using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using WaveletCodec.Lab.Analysis;
using WaveletCodec.Lab.Reporting;
using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Tests;

public partial class ReportTests : SweepTest
{
    [Fact]
    public void The_csv_has_its_columns_and_a_point_for_decimals_in_any_culture()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = culture;

        var summary = Sweep.Run([Image("a")], Options(new ToyCodec("toy"), new ToyCodec("small") { Scale = 0.9 }) with { Rates = [0.5, 4] });

        Assert.StartsWith("image,codec,setting,bytes,bpp,psnr,ssim,ms_ssim,encode_ms,decode_ms,ssimulacra2\na,toy,0.5,400,0.5,30.0690038688,0.9", Output("results.csv"));
        Assert.All(CsvRows(), row => Assert.Equal(["", "2", "1"], row[7..10]));
        Assert.All(CsvRows(), row => Assert.InRange(double.Parse(row[10], CultureInfo.InvariantCulture), 1, 99));
        Assert.Contains("-10.0%", summary.ToMarkdown());
        Assert.Contains("Crops at 0.5 bits", Output("report.html"));
        Assert.Contains(">0.5</text>", Output("psnr.svg"));
    }

    [Theory]
    [InlineData("plain é.png", "plain é.png")]
    [InlineData("a,\"b\".png", "\"a,\"\"b\"\".png\"")]
    [InlineData("two\nlines;", "\"two\nlines;\"")]
    [InlineData("=1+1.png", "'=1+1.png")]
    [InlineData(" @a", "' @a")]
    [InlineData("-1,2", "\"'-1,2\"")]
    public void A_name_stays_text_in_a_spreadsheet(string name, string cell) => Assert.Equal(cell, ResultsCsv.Cell(name));

    [Fact]
    public void A_name_stays_text_in_the_page_the_plots_and_the_table()
    {
        const string Name = "<b a=\"1\">x_{2}&|漢\u0007";

        var summary = Sweep.Run([Image("it's &amp;")], Options(new ToyCodec(Name), new ToyCodec("far") { Error = 0 }));

        Assert.DoesNotContain("<b a", Output("report.html"));
        Assert.Contains("<td>it&#39;s &amp;amp;</td>", Output("report.html"));
        Assert.Contains("<b a=\"1\">x_\u200B{2}&|漢\uFFFD", XDocument.Parse(Output("psnr.svg")).Descendants().Select(element => element.Value));
        Assert.Contains("| \\<b a=\"1\">x_{2}&\\|漢\uFFFD |", summary.ToMarkdown());
        Assert.Equal(Name, (string)SummaryJson()["anchor"]);
    }

    [Fact]
    public void The_page_holds_all_that_it_shows_and_each_images_hash()
    {
        string image = Image("a");
        Sweep.Run([image], Options(new ToyCodec("toy"), new ToyCodec("large") { Scale = 1.5 }));
        string page = Output("report.html");

        // Seven plots, then the original's crop and each codec's.
        Assert.Equal([.. Enumerable.Repeat("data:image/svg+xml", 7), .. Enumerable.Repeat("data:image/png", 3)], Sources().Matches(page).Select(match => match.Groups[1].Value));
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(image))), page);
        Assert.Contains("class=\"doubt\">300 bytes (+50%)", page);
    }

    [Fact]
    public void A_long_name_fits_in_the_legend()
    {
        // A digit of Arial is 0.556 of the font's size wide.
        string name = new('8', 30);
        Sweep.Run([Image("a")], Options(new ToyCodec(name)));

        var plot = XDocument.Parse(Output("psnr.svg")).Root;
        var label = plot.Descendants().Single(element => element.Name.LocalName == "text" && element.Value == name);
        double left = double.Parse(label.Attribute("transform").Value.Split('(', ',')[1], CultureInfo.InvariantCulture);
        Assert.InRange(left + (name.Length * 0.556 * (double)label.Attribute("font-size")), 0, (double)plot.Attribute("width"));
    }

    [Fact]
    public void Lossless_points_leave_every_file_valid()
    {
        Sweep.Run([Image("a"), Image("b")], Options(new ToyCodec("exact") { Error = 0 }));

        Assert.All(CsvRows(), row => Assert.Equal("inf", row[5]));
        Assert.Null(SummaryJson()["bdRate"]["exact"]);
        Assert.All(Directory.GetFiles(PathOf("out"), "*.svg"), file => Assert.DoesNotMatch("NaN|Infinity|xception", XDocument.Load(file).ToString()));
    }

    [Fact]
    public void Curves_are_averaged_at_equal_rate_where_all_images_reach_it()
    {
        ImageResults[] images = [WithCurve((1, 30), (4, 42)), WithCurve((2, 20), (8, 24))];

        var mean = MeanCurves.Scores(images, "toy", Metric.Psnr);

        Assert.Equal([(2, 28), (2.83, 30), (4, 32)], mean.Select(point => (Math.Round(point.Rate, 2), Math.Round(point.Score, 2))));

        // With eight pixels, bytes are bits per pixel.
        static ImageResults WithCurve(params (long Bytes, double Psnr)[] points) => new(
            new(0, "", "", 8, 1, "grey", 8),
            new() { ["toy"] = [.. points.Select(point => new Measurement(0, point.Bytes, new(point.Psnr, null, null, 1), 1, 1, null, null))] },
            null,
            []);
    }

    [Fact]
    public void The_plot_of_sizes_shows_a_constant_gain_as_constant()
    {
        var plan = new Plan([Image("a"), Image("b")], Options(new ToyCodec("anchor"), new ToyCodec("small") { Scale = 0.9 }));

        var changes = MeanCurves.SizeChanges(Runner.Run(plan, 1, 1, default), "small");

        Assert.Equal(9, changes.Length);
        Assert.All(changes, change => Assert.Equal(-10, change.Score, 1e-9));
    }

    [GeneratedRegex("src=\"([^;\"]*)")]
    private static partial Regex Sources();
}
