using System.Xml.Linq;

namespace WaveletCodec.Signals.Tests;

public sealed class FilterBankPlotTests
{
    [Fact]
    public void The_plot_has_eight_curves_and_keeps_a_name_as_text()
    {
        var bank = FilterBank.Create([1, 2, 1], [-1, 2, 6, 2, -1], "<b>&\uFFFF");
        var elements = XDocument.Load(new MemoryStream(Written(output => FilterBankPlot.WriteSvg(output, bank)))).Descendants().ToLookup(element => element.Name.LocalName);
        Assert.Equal(8, elements["polyline"].Count(curve => curve.Attribute("points").Value.Length > 1000));
        Assert.Contains("Synthesis wavelet of <b>&", elements["text"].Select(text => text.Value));
    }

    [Fact]
    public void Ticks_fall_on_round_values()
    {
        Assert.Equal("0 0.1 0.2 0.3", string.Join(' ', Ticks.Linear(0, 0.3, 4).Select(Ticks.Label)));
        Assert.Equal("-60 -40 -20 0", string.Join(' ', Ticks.Linear(-67, 3, 5).Select(Ticks.Label)));
        Assert.Equal("50 100 200 500", string.Join(' ', Ticks.Logarithmic(21, 500).Select(Ticks.Label)));
    }
}
