using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Reads an image once, to find the range that each channel's real samples use, and whether any sample is missing.</summary>
internal sealed class SampleSurvey
{
    // This many pixels, evenly spread, stand for the bulk of the samples. It leaves out the least and the largest value, which padding
    // and saturation make common, and then a thousandth at each end.
    private const int MostDraws = 1 << 14, Outliers = 1000;

    // A channel shares the widest channel's steps unless its range is this much narrower, so that colours keep their proportions.
    private const double MostShared = 4;

    private readonly PixelLayout layout;
    private readonly double[] least, most, bulk;

    public SampleSurvey(ImageRows image, Workers workers)
    {
        (layout, int channels, int width) = (image.Info.Layout, image.Info.Layout.Channels, image.Info.Width);
        (least, most) = ([.. Enumerable.Repeat(double.MaxValue, channels)], [.. Enumerable.Repeat(double.MinValue, channels)]);
        List<double>[] draws = [.. least.Select(_ => new List<double>())];
        long spacing = ((long)width * image.Info.Height / MostDraws) | 1, nextDraw = 0;
        double[] values = new double[width * channels];
        var real = new RealSamples(layout);
        foreach (var (row, _) in StripBuffer.Of(image, 1, workers))
        {
            SampleValues.Read(row.Line(0, 0), layout.SampleType, values);
            Measure(values, real);
            for (; nextDraw < width; nextDraw += spacing)
            {
                for (int channel = 0; channel < channels; channel++)
                {
                    draws[channel].Add(values[(nextDraw * channels) + channel]);
                }
            }

            nextDraw -= width;
        }

        bulk = [.. draws.Select((drawn, channel) => Bulk([.. drawn.Where(value => real.Contains(value) && value > least[channel] && value < most[channel]).Order()]))];
    }

    public bool HasMissing { get; private set; }

    /// <summary>What a PSNR takes as its peak: the layout's range, or where it declares none, that of all real samples.</summary>
    public double Peak => layout.IsWide ? Math.Max(0, most.Max() - least.Min()) : layout.Range;

    /// <summary>Whether a layout's declared range may say little about its samples.</summary>
    public static bool IsNeeded(PixelLayout layout) => IsDeep(layout) || layout.NoData is not null;

    /// <summary>The ranges to spread over the wavelet's 16 bits.</summary>
    /// <param name="isShared">Whether all channels get the same span, as the least squared error needs.</param>
    public SampleRanges Ranges(bool isShared = false)
    {
        double widest = Enumerable.Range(0, isShared ? layout.Channels : layout.ColorChannels).Max(Span);
        return new([.. Enumerable.Range(0, layout.Channels).Select(channel => IsDeclared(channel)
            ? new SampleRange(layout.MinValue, layout.Range)
            : new SampleRange(least[channel] <= most[channel] ? least[channel] : 0, Widened(channel)))]);

        double Widened(int channel) => Span(channel) == 0 || channel == layout.ColorChannels ? Span(channel) : isShared ? widest : Math.Min(widest, MostShared * Span(channel));
    }

    /// <summary>The share of the ranges that steps should follow. It is below 1 where a few outliers, such as hot pixels, stretch a channel's range.</summary>
    public double BulkShare() => Enumerable.Range(0, layout.ColorChannels).Min(channel => IsDeclared(channel) || bulk[channel] == 0 ? 1 : Math.Min(1, 2 * bulk[channel] / Span(channel)));

    /// <summary>The narrowest range that the bulk of any channel's samples lies in.</summary>
    public double NarrowestBulk() => bulk.Take(layout.ColorChannels).Where(span => span > 0).DefaultIfEmpty().Min();

    /// <summary>Whether the samples fill enough of their declared range for a quality to take its step from that.</summary>
    public bool FillsDeclaredRange() =>
        !layout.IsWide && BulkShare() == 1 && Ranges().Channels.Take(layout.ColorChannels).All(range => range.Span == 0 || 2 * range.Span >= layout.Range);

    private static double Bulk(double[] sorted) => sorted.Length == 0 ? 0 : sorted[^(1 + (sorted.Length / Outliers))] - sorted[sorted.Length / Outliers];

    private static bool IsDeep(PixelLayout layout) => layout.IsWide || layout.Range > byte.MaxValue;

    private bool IsDeclared(int channel) => !IsDeep(layout) || (!layout.IsWide && channel == layout.ColorChannels);

    private double Span(int channel) => IsDeclared(channel) ? layout.Range : Math.Max(0, most[channel] - least[channel]);

    [MethodImpl(Kernel.Hot)]
    private void Measure(ReadOnlySpan<double> values, RealSamples real)
    {
        for (int channel = 0; channel < least.Length; channel++)
        {
            (double low, double high) = (least[channel], most[channel]);
            for (int index = channel; index < values.Length; index += least.Length)
            {
                double value = values[index];
                if (!real.Contains(value))
                {
                    HasMissing = true;
                }
                else if (value < low || value > high)
                {
                    (low, high) = (Math.Min(low, value), Math.Max(high, value));
                }
            }

            (least[channel], most[channel]) = (low, high);
        }
    }
}
