using System.Collections.Immutable;
using System.Globalization;
using System.Xml;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace WaveletCodec.Signals;

/// <summary>Draws what a filter bank looks like.</summary>
public static class FilterBankPlot
{
    private const int PanelWidth = 460;
    private const int PanelHeight = 250;
    private const int LeastPoints = 400;

    private static readonly OxyColor LowpassColour = OxyColor.FromRgb(0, 94, 170);
    private static readonly OxyColor HighpassColour = OxyColor.FromRgb(206, 84, 0);

    /// <summary>Writes an SVG of the scaling function, the wavelet and the frequency responses, with analysis beside synthesis.</summary>
    public static void WriteSvg(Stream output, FilterBank bank)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(bank);
        PlotModel[][] sides =
        [
            Side(bank, "Analysis", bank.AnalysisLowpass, bank.AnalysisHighpass),
            Side(bank, "Synthesis", bank.SynthesisLowpass, bank.SynthesisHighpass),
        ];

        // The renderer closes its stream. Without the workaround, librsvg and word processors misplace every label.
        using var svg = new MemoryStream();
        using (var renderer = new SvgRenderContext(
            svg, 2 * PanelWidth, 3 * PanelHeight, isDocument: true, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White, useVerticalTextAlignmentWorkaround: true))
        {
            foreach (var (column, panels) in sides.Index())
            {
                foreach (var (row, panel) in panels.Index<IPlotModel>())
                {
                    panel.Update(updateData: true);
                    panel.Render(renderer, new(column * PanelWidth, row * PanelHeight, PanelWidth, PanelHeight));
                }
            }

            renderer.Complete();
        }

        output.Write(svg.ToArray());
    }

    private static PlotModel[] Side(FilterBank bank, string side, ImmutableArray<double> lowpass, ImmutableArray<double> highpass)
    {
        string name = string.Concat(bank.Name.Where(letter => XmlConvert.IsXmlChar(letter) && letter is not ('{' or '}')).Take(24));
        int stages = Math.Max(5, (int)Math.Ceiling(Math.Log2((double)LeastPoints / lowpass.Length)));
        return
        [
            Panel($"{side} scaling function of {name}", "Time", Function(Cascade.ScalingFunction(lowpass.AsSpan(), stages), LowpassColour)),
            Panel($"{side} wavelet of {name}", "Time", Function(Cascade.WaveletFunction(lowpass.AsSpan(), highpass.AsSpan(), stages), HighpassColour)),
            Panel($"{side} lowpass and highpass gain", "Frequency (cycles/sample)", Response(lowpass, LowpassColour), Response(highpass, HighpassColour)),
        ];

        // The curve is centred on the support of its limit. It starts and ends on the axis, so that the sides of Haar's box show.
        LineSeries Function(double[] values, OxyColor colour) =>
            Curve(values.Prepend(0).Append(0).Select((value, index) => new DataPoint(Math.ScaleB(index + ((lowpass.Length - 3) / 2.0), -stages), value)), colour);
    }

    private static LineSeries Response(ImmutableArray<double> taps, OxyColor colour)
    {
        var frequencies = Enumerable.Range(0, LeastPoints + 1).Select(point => 0.5 * point / LeastPoints);
        return Curve(frequencies.Select(frequency => new DataPoint(frequency, FrequencyResponse.Gain(taps.AsSpan(), Math.Tau * frequency))), colour);
    }

    private static LineSeries Curve(IEnumerable<DataPoint> points, OxyColor colour)
    {
        var curve = new LineSeries { Color = colour, StrokeThickness = 1.6, LineJoin = LineJoin.Round, MinimumSegmentLength = 0.5 };
        curve.Points.AddRange(points);
        return curve;
    }

    private static PlotModel Panel(string title, string across, params LineSeries[] curves)
    {
        var panel = new PlotModel
        {
            Title = title,
            TitleFontSize = 13,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Culture = CultureInfo.InvariantCulture,
            PlotMargins = new(44, 4, 10, 44),
            Axes = { Axis(AxisPosition.Bottom, across, padding: 0.01), Axis(AxisPosition.Left, null, padding: 0.05) },
        };
        Array.ForEach(curves, panel.Series.Add);
        return panel;
    }

    private static LinearAxis Axis(AxisPosition position, string? title, double padding) => new()
    {
        Position = position,
        Title = title,
        MinimumPadding = padding,
        MaximumPadding = padding,
        IntervalLength = position == AxisPosition.Left ? 32 : 60,
        AxisTitleDistance = 9,
        MinorTickSize = 0,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(228, 228, 228),
        LabelFormatter = value => Ticks.Label(Math.Round(value, 9)),
    };
}
