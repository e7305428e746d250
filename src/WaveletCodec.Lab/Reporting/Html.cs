using System.Globalization;
using System.Net;
using System.Text;

namespace WaveletCodec.Lab.Reporting;

/// <summary>Builds a page from interpolated strings. The literal parts are markup, and whatever fills a hole is escaped.</summary>
internal sealed class Html
{
    private readonly StringBuilder text = new();

    public void Add(FormattableString markup) =>
        text.AppendFormat(CultureInfo.InvariantCulture, markup.Format, [.. markup.GetArguments().Select(Escape)]).Append('\n');

    /// <summary>Adds the program's own text as it is.</summary>
    public void AddTrusted(string markup) => text.Append(markup);

    public override string ToString() => text.ToString();

    // Numbers pass through, so that their format applies.
    private static object? Escape(object? value) => value is int or long or double ? value : WebUtility.HtmlEncode(Printable.Line($"{value}"));
}
