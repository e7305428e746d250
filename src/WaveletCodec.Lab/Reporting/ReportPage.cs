using System.Text;
using WaveletCodec.Lab.Analysis;
using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Reporting;

/// <summary><c>report.html</c>: one file with no script, which loads nothing from outside.</summary>
internal sealed class ReportPage(Results results, Summary summary)
{
    /// <summary>A crop further than this from the size that was asked for is marked, since it does not compare.</summary>
    private const double SizeTolerance = 0.05;

    private readonly Html page = new();

    public string Text(Figure[] figures)
    {
        AddHead();
        AddSummary();
        page.Add($"<h2>Curves</h2><div class=plots>");
        Array.ForEach(figures, Add);
        page.Add($"</div>");
        if (results.IsLossless)
        {
            AddLosslessSizes();
        }
        else
        {
            AddCrops();
            AddBdRates(Metric.Psnr);
            AddBdRates(Metric.Ssimulacra2);
        }

        AddMethod();
        AddProblems();
        page.Add($"</body></html>");
        return page.ToString();
    }

    private static string DataUrl(string type, byte[] content) => $"data:image/{type};base64,{Convert.ToBase64String(content)}";

    private static string Count(int count, string thing) => count == 1 ? $"1 {thing}" : $"{count} {thing}s";

    private void AddHead()
    {
        page.Add($"""
            <!DOCTYPE html>
            <html lang=en><head><meta charset=utf-8>
            <meta name=viewport content="width=device-width, initial-scale=1">
            <meta http-equiv=Content-Security-Policy content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>Rate and distortion against {results.Anchor}</title>
            """);
        page.AddTrusted($"<style>\n{Resource.Text("report.css")}</style></head><body>\n");
    }

    private void AddSummary()
    {
        page.Add($"<h1>Rate and distortion</h1>");
        page.Add($"<p>{Count(summary.Codecs.Count, "codec")} on {Count(summary.Images, "image")}, against <b>{results.Anchor}</b>.</p>");
        if (summary.Problems.Count > 0)
        {
            int failures = summary.Problems.Count(problem => problem.IsFailure);
            page.Add($"<p class=doubt><a href=#problems>{Count(failures, "failure")} and {Count(summary.Problems.Count - failures, "warning")}</a></p>");
        }

        AddTable(SummaryTable.Headings(summary), summary.Codecs, codec => Array.ForEach(SummaryTable.Row(summary, codec), cell => page.Add($"<td>{cell}</td>")));
        if (results.IsLossless)
        {
            return;
        }

        page.Add($"""
            <p class=note>BD-rate is the change of size at equal PSNR, SSIM, MS-SSIM or SSIMULACRA 2; negative is better.
            BD-PSNR is the change of PSNR at equal size. Redundancy is transform coefficients per sample: 1 for a wavelet, and about 4/3 for the Laplacian pyramid.</p>
            """);
    }

    private void Add(Figure figure) => page.Add($"""
        <figure><img src="{DataUrl("svg+xml", Encoding.UTF8.GetBytes(figure.Svg))}" alt="{figure.Caption}">
        <figcaption>{figure.Caption}</figcaption></figure>
        """);

    private void AddCrops()
    {
        page.Add($"<h2>Crops at {results.CropRate} bits per pixel</h2>");
        page.Add($"<p class=note>The part of the original with the most contrast, at twice its size. Sizes and scores are of the whole image.</p>");
        foreach (var image in results.Images.Where(image => image.OriginalCrop is not null))
        {
            page.Add($"<h3>{image.Facts.Name}</h3><div class=crops>");
            AddCrop(image.OriginalCrop!, "original", "", isInDoubt: false);
            foreach (string codec in results.CodecNames)
            {
                if (image.Crops.GetValueOrDefault(codec) is { Crop: { } png } crop)
                {
                    double miss = (image.Facts.BitsPerPixel(crop.Bytes) / results.CropRate) - 1;
                    bool isOff = Math.Abs(miss) > SizeTolerance;
                    string size = Invariant($"{crop.Bytes:N0} bytes") + (isOff ? Invariant($" ({miss:+0%;-0%})") : "");
                    string look = crop.Quality.Ssimulacra2 is { } score ? Invariant($", SSIMULACRA 2 {score:0.0}") : "";
                    AddCrop(png, codec, double.IsFinite(crop.Quality.Psnr) ? Invariant($"{size}, {crop.Quality.Psnr:0.00} dB{look}") : $"{size}, lossless", isOff);
                }
            }

            page.Add($"</div>");
        }
    }

    private void AddCrop(byte[] png, string name, string details, bool isInDoubt) => page.Add($"""
        <figure><img src="{DataUrl("png", png)}" alt="{name}">
        <figcaption><b>{name}</b><br><span class="{(isInDoubt ? "doubt" : "")}">{details}</span></figcaption></figure>
        """);

    private void AddLosslessSizes()
    {
        page.Add($"<h2>Bits per pixel by image</h2>");
        AddTable(["Image", .. results.CodecNames], results.Images, image =>
        {
            page.Add($"<td>{image.Facts.Name}</td>");
            foreach (string codec in results.CodecNames)
            {
                page.Add($"<td>{(image.Curve(codec) is [var file] ? Invariant($"{image.Facts.BitsPerPixel(file.Bytes):0.000}") : "-")}</td>");
            }
        });
    }

    private void AddBdRates(Metric metric)
    {
        string[] codecs = [.. results.CodecNames.Skip(1)];
        page.Add($"<h2>BD-rate by image, at equal {metric.Name}</h2>");
        AddTable(["Image", .. codecs], results.Images, image =>
        {
            page.Add($"<td>{image.Facts.Name}</td>");
            foreach (var delta in codecs.Select(codec => Comparison.BdRate(results, image, codec, metric)))
            {
                page.Add($"<td class=\"{(delta?.Overlap < Comparison.SmallOverlap ? "doubt" : "")}\">{SummaryTable.Percent(delta?.Value)}</td>");
            }
        });
        page.Add($"<p class=note>A <span class=doubt>marked</span> figure covers under {Comparison.SmallOverlap:0%} of the anchor's range of {metric.Name}.</p>");
    }

    private void AddMethod()
    {
        page.Add($"<h2>Method</h2><dl>");
        foreach (var (topic, text) in Method.Of(results, summary))
        {
            page.Add($"<dt>{topic}</dt><dd>{text}</dd>");
        }

        page.Add($"</dl><div class=facts>");
        AddTable(["Codec", "Version", "Commands"], results.Codecs, codec => page.Add(
            $"<td>{codec.Name}</td><td>{codec.Version}</td><td><code>{string.Join(' ', codec.Encode)}<br>{string.Join(' ', codec.Decode)}</code></td>"));
        AddTable(["Image", "Pixels", "SHA-256 of the file"], results.Images.Select(image => image.Facts), image => page.Add(
            $"<td>{image.Name}</td><td>{image.Width}x{image.Height}, {image.Bits}-bit {image.Kind}</td><td><code>{image.Sha256}</code></td>"));
        page.Add($"</div>");
    }

    private void AddProblems()
    {
        if (summary.Problems.Count == 0)
        {
            return;
        }

        page.Add($"<h2 id=problems>Problems</h2><ul>");
        foreach (var problem in summary.Problems.OrderByDescending(problem => problem.IsFailure))
        {
            page.Add($"<li class=\"{(problem.IsFailure ? "doubt" : "")}\">{problem}</li>");
        }

        page.Add($"</ul>");
    }

    private void AddTable<T>(string[] headings, IEnumerable<T> rows, Action<T> addCells)
    {
        page.Add($"<div class=table><table><thead><tr>");
        Array.ForEach(headings, heading => page.Add($"<th>{heading}</th>"));
        page.Add($"</tr></thead><tbody>");
        foreach (var row in rows)
        {
            page.Add($"<tr>");
            addCells(row);
            page.Add($"</tr>");
        }

        page.Add($"</tbody></table></div>");
    }
}
