using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using WaveletCodec.Lab.Codecs;

namespace WaveletCodec.Lab.Reporting;

/// <summary>A line for each codec over a logarithmic axis, as SVG. Colour and marker go by the order of adding, so they agree between charts.</summary>
internal sealed class Chart(string horizontalTitle, string verticalTitle)
{
    private const int Width = 760;
    private const int Height = 460;

    // Okabe and Ito's colours, which colour-blind readers can tell apart, with darker ones for their yellow. Markers serve in grey print.
    private static readonly string[] Colors =
        ["#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#6A3D9A", "#808080", "#8C510A", "#999933"];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle];

    private readonly List<LineSeries> lines = [];

    public void Add(CodecIdentity codec, IEnumerable<(double X, double Y)> points)
    {
        DataPoint[] data = [.. points.Select(point => new DataPoint(point.X, point.Y))];
        var color = OxyColor.Parse(Colors[lines.Count % Colors.Length]);
        var line = new LineSeries
        {
            Title = Literal(codec.Name),
            IsVisible = data.Length > 0,
            Color = color,
            LineStyle = data.Length == 1 ? LineStyle.None : LineStyle.Solid,
            Dashes = codec.IsPeer && data.Length > 1 ? [6, 3] : null,
            StrokeThickness = codec.IsPeer ? 1.3 : 2,
            MarkerType = Markers[lines.Count % Markers.Length],
            MarkerFill = color,
            MarkerSize = data.Length == 1 ? 5 : 2.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(data);
        lines.Add(line);
    }

    public string ToSvg()
    {
        var plot = new PlotModel { Background = OxyColors.White, Culture = CultureInfo.InvariantCulture, DefaultFont = "Arial", DefaultFontSize = 14 };
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
            LegendFontSize = 14,
            LegendLineSpacing = 5,
            LegendSymbolLength = 28,
            LegendSymbolMargin = 8,
        });
        plot.Axes.Add(Styled(new LogarithmicAxis { Position = AxisPosition.Bottom, Base = 2, StringFormat = "0.####" }, horizontalTitle));
        plot.Axes.Add(Styled(new LinearAxis { Position = AxisPosition.Left, IntervalLength = 40 }, verticalTitle));
        lines.ForEach(plot.Series.Add);

        // Without the workaround, librsvg and the word processors misplace every label.
        string svg = SvgExporter.ExportToString(plot, Width, Height, isDocument: false, new PixelRuler(), useVerticalTextAlignmentWorkaround: true);

        // OxyPlot can measure text only in a single font that it knows, so the fallbacks come afterwards.
        return svg
            .Replace("font-family=\"Arial\"", "font-family=\"Arial, Helvetica, sans-serif\"", StringComparison.Ordinal)
            .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {Height}\" ", StringComparison.Ordinal);
    }

    private static Axis Styled(Axis axis, string title)
    {
        axis.Title = Literal(title);
        axis.AxisTitleDistance = axis.IsVertical() ? 18 : 8;
        axis.MinimumPadding = axis.MaximumPadding = 0.04;
        axis.MinorTickSize = 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(228, 228, 228);
        return axis;
    }

    /// <summary>A zero-width space keeps OxyPlot from reading <c>_{</c> and <c>^{</c> as the start of a subscript or an exponent.</summary>
    private static string Literal(string text) => Printable.Line(text).Replace("{", "\u200B{", StringComparison.Ordinal);

    /// <summary>OxyPlot measures a text's width in points, a quarter short of SVG's pixels, which would cut off the legend.</summary>
    private sealed class PixelRuler() : PdfRenderContext(Chart.Width, Chart.Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new(size.Width * 96 / 72, size.Height);
        }
    }
}
