using WaveletCodec.Lab.Analysis;
using WaveletCodec.Lab.Running;

namespace WaveletCodec.Lab.Reporting;

/// <summary>A plot, as a file of its own and as a part of the page.</summary>
internal sealed record Figure(string FileName, string Caption, string Svg);

/// <summary>What each plot shows.</summary>
internal static class Figures
{
    private const string RateTitle = "Bits per pixel";

    public static Figure[] Of(Results results, Summary summary) =>
    [
        .. results.IsLossless ? [] : Metric.All.Select(metric => Scores(results, metric)).Append(SizeChanges(results)),
        Speed(results, summary, "Encoding", "encode-speed.svg", codec => codec.EncodeSpeed),
        Speed(results, summary, "Decoding", "decode-speed.svg", codec => codec.DecodeSpeed),
    ];

    private static Figure Scores(Results results, Metric metric)
    {
        // One image needs no averaging, so its points can be drawn even where they make no curve.
        var images = results.Images.Length == 1 ? results.Images : MeanCurves.CommonImages(results, metric);
        var chart = new Chart(RateTitle, metric.AxisTitle);
        List<string> absent = [];
        foreach (var codec in results.Codecs)
        {
            var points = MeanCurves.Scores(images, codec.Name, metric);
            chart.Add(codec, points.Select(point => (point.Rate, point.Score)));
            if (points.Length == 0)
            {
                absent.Add(codec.Name);
            }
        }

        string caption = images switch
        {
            [] => $"No image has a curve of {metric.Name} from every codec.",
            [var image] => $"{metric.Name} of {image.Facts.Name}.",
            _ => $"Mean {metric.Name} of {images.Length} images at equal rate, over the rates that a codec reaches on all of them.",
        };
        string gap = images.Length > 0 && absent.Count > 0 ? $" There is nothing to draw for {string.Join(", ", absent)}." : "";
        return new($"{metric.Name.ToLowerInvariant().Replace(" ", "", StringComparison.Ordinal)}.svg", caption + gap, chart.ToSvg());
    }

    private static Figure SizeChanges(Results results)
    {
        var chart = new Chart($"{RateTitle} of {results.Anchor}", $"Size against {results.Anchor} at equal PSNR (%)");
        foreach (var codec in results.Codecs)
        {
            chart.Add(codec, MeanCurves.SizeChanges(results, codec.Name).Select(point => (point.Rate, point.Score)));
        }

        return new(
            "size.svg",
            "Mean change of size at the anchor's PSNR; lower is better. A point is the mean of the images on which the codec reaches that PSNR, if three quarters do.",
            chart.ToSvg());
    }

    private static Figure Speed(Results results, Summary summary, string work, string fileName, Func<CodecSummary, double?> speedOf)
    {
        string sizeTitle = results.IsLossless ? $"Lossless size over that of {results.Anchor}" : $"BD-rate against {results.Anchor} (%)";
        var chart = new Chart($"{work} speed (megapixels a second)", sizeTitle);
        foreach (var (codec, figures) in results.Codecs.Zip(summary.Codecs))
        {
            chart.Add(codec, (speedOf(figures), figures.LosslessRatio ?? figures.BdRate) is ({ } speed, { } size) ? [(speed, size)] : []);
        }

        return new(fileName, $"Size against {work.ToLowerInvariant()} speed; lower right is better. The times are rough: see the method.", chart.ToSvg());
    }
}
