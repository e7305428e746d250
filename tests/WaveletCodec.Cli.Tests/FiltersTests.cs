using System.Text;
using System.Text.Json;
using System.Xml.Linq;

namespace WaveletCodec.Cli.Tests;

public sealed class FiltersTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void The_list_has_every_built_in_bank()
    {
        string[] names = [.. FilterBank.BuiltIn.Select(bank => bank.Name)];
        Assert.Equal(names, session.Line("filters list").Succeeds().Output.Split('\n')[1..18].Select(line => line.Split(' ')[0]));
        Assert.Equal(names, Names(session.Line("filters list --json")));
    }

    [Fact]
    public void Show_gives_taps_and_regularity()
    {
        Assert.Contains("not met: 8.927 against 8", session.Line("filters show 9/7").Succeeds().Output);
        var bank = session.Line("filters show DB2 --json").Succeeds().Json;
        Assert.Equal((1 + Math.Sqrt(3)) / (4 * Math.Sqrt(2)), bank.GetProperty("synthesisLowpass")[0].GetDouble(), 1e-15);
        Assert.Equal(2, bank.GetProperty("analysis").GetProperty("vanishingMoments").GetInt32());
    }

    [Fact]
    public void Show_draws_an_SVG_and_nothing_else()
    {
        session.Line("filters show haar --plot ~/haar.svg").Succeeds();
        Assert.Equal("svg", XDocument.Load(session["haar.svg"]).Root.Name.LocalName);
        session.Line("filters show haar --plot ~/haar.png").IsMisuse("should end in .svg");
        Assert.Equal(["haar.svg"], session.Files);
    }

    [Fact]
    public void Design_gives_equation_11() =>
        Assert.Equal(
            ["3/128", "-15/128", "5/32", "5/32", "-15/128", "3/128"],
            session.Line("filters design --zeros 5 --json").Succeeds().Json.GetProperty("r").EnumerateArray().Select(tap => tap.GetString()));

    [Theory]
    [InlineData("--zeros 17 --analysis-length 18 --analysis-zeros 9 --regular", "18/18 n17-38")]
    [InlineData("--zeros 5 --synthesis-length 10", "2/10")]
    [InlineData("--zeros 5 --synthesis-zeros 1", "n5-5 n5-10")]
    [InlineData("--zeros 5 --name N5-3", "n5-3")]
    public void Options_narrow_the_list(string options, string names) => Assert.Equal(names.Split(' '), Names(session.Line($"filters design {options} --json")));

    [Fact]
    public void The_saved_bank_is_the_best_and_can_be_shown()
    {
        var best = session.Line("filters design --zeros 9 --out ~/bank.json --json").Succeeds().Json.GetProperty("banks")[0];
        Assert.True(JsonElement.DeepEquals(best, session.Line("filters show ~/bank.json --json").Succeeds().Json));
    }

    [Fact]
    public void A_design_can_be_piped()
    {
        session.Input = new MemoryStream(session.Line("filters design --zeros 8 --name 9/7 --out -").Succeeds().Data);
        Assert.Equal("9/7", session.Line("filters show - --json").Succeeds().Json.GetProperty("name").GetString());
    }

    [Fact]
    public void Mistakes_are_named()
    {
        session.Write("bad.json", Encoding.UTF8.GetBytes("""{ "analysisLowpass": [1, 2, 1], "synthesisLowpass": [1, 2, 1] }"""));
        session.Line("filters show ~/bad.json").Fails("bad.json", "does not reconstruct", "0.25");
        session.Line("filters show ~/none.json").Fails("none.json", "no such file");
        session.Line("filters show db99").IsMisuse("db99", "db10");
        session.Line("filters design --zeros 33").IsMisuse("from 2 to 32");
        session.Line("filters design --zeros 5 --regular --out ~/bank.json").IsMisuse("None of the 10 banks");
        Assert.Equal(["bad.json"], session.Files);
    }

    private static IEnumerable<string> Names(Result result) =>
        result.Succeeds().Json.GetProperty("banks").EnumerateArray().Select(bank => bank.GetProperty("name").GetString());
}
