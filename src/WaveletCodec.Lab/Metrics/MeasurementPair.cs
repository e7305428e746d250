using WaveletCodec.Pixels;

namespace WaveletCodec.Lab.Metrics;

/// <summary>
/// Compares measurements: floats, 32-bit integers, and samples of which some may be missing. Errors count where both images have a
/// real sample, and the places where they disagree about what is missing are counted apart.
/// </summary>
internal sealed class MeasurementPair
{
    private readonly PixelView reference, test;
    private readonly RealSamples real;
    private readonly double least;

    public MeasurementPair(PixelView reference, PixelView test)
    {
        Check(reference, test);

        // Some formats cannot declare a no-data value, so one image's serves both.
        (this.reference, this.test, real) = (reference, test, new RealSamples(reference.Layout.NoData is null ? test.Layout : reference.Layout));
        (double low, double high, double squares, long count) = (double.MaxValue, double.MinValue, 0, 0);
        ForEachSample((_, _, exact, other) =>
        {
            (low, high) = real.Contains(exact) ? (Math.Min(low, exact), Math.Max(high, exact)) : (low, high);
            MisplacedSamples += real.Mark(exact) == real.Mark(other) ? 0 : 1;
            if (real.Contains(exact) && real.Contains(other))
            {
                (squares, count, LargestError) = (squares + ((exact - other) * (exact - other)), count + 1, Math.Max(LargestError, Math.Abs(exact - other)));
            }
        });
        (least, Peak) = reference.Layout.IsWide ? (low, Math.Max(0, high - low)) : (reference.Layout.MinValue, reference.Layout.Range);
        Psnr = squares == 0 ? double.PositiveInfinity : 10 * Math.Log10(Peak * Peak * count / squares);
    }

    public double Psnr { get; }

    public double LargestError { get; private set; }

    public long MisplacedSamples { get; private set; }

    // The declared range, or where a type declares none, that of the reference's real samples.
    private double Peak { get; }

    public static bool IsNeeded(PixelLayout layout) => layout.IsWide || layout.NoData is not null;

    /// <summary>Both images spread over 16 bits, with 0 wherever either has no sample.</summary>
    public (Planes Reference, Planes Test) ToPlanes()
    {
        Planes first = Blank(), second = Blank();
        ForEachSample((channel, pixel, exact, other) =>
        {
            if (Peak > 0 && real.Contains(exact) && real.Contains(other))
            {
                (first.Channels[channel][pixel], second.Channels[channel][pixel]) = (Spread(exact), Spread(other));
            }
        });
        return (first, second);

        Planes Blank() => new(
            test.Width, test.Height, 0, ushort.MaxValue, HasAlpha: false, [.. Enumerable.Range(0, test.Layout.Channels).Select(_ => new ushort[test.Width * test.Height])]);

        ushort Spread(double value) => (ushort)Math.Round(Math.Clamp((value - least) / Peak, 0, 1) * ushort.MaxValue);
    }

    private static void Check(PixelView reference, PixelView test)
    {
        (PixelLayout first, PixelLayout second) = (reference.Layout, test.Layout);
        string? difference =
            (reference.Width, reference.Height) != (test.Width, test.Height) ? $"sizes differ: {reference.Width}x{reference.Height} and {test.Width}x{test.Height}"
            : first.Channels != second.Channels ? $"channels differ: {first.Channels} and {second.Channels}"
            : first.IsWide != second.IsWide ? $"sample types differ: {first.SampleType} and {second.SampleType}"
            : !first.IsWide && (first.MinValue, first.MaxValue) != (second.MinValue, second.MaxValue)
                ? Invariant($"sample ranges differ: {first.MinValue} to {first.MaxValue} and {second.MinValue} to {second.MaxValue}")
            : null;
        if (difference is not null)
        {
            throw new ArgumentException($"The {difference}.");
        }
    }

    // Gives where the channel's first sample lies among the values, and how far apart its samples are.
    private static (int Start, int Step) ReadLine(PixelView view, int channel, int y, double[] values)
    {
        int slot = RowReader.Slot(view.Layout, channel);
        SampleValues.Read(view.Line(view.Layout.IsPlanar ? slot : 0, y), view.Layout.SampleType, values);
        return view.Layout.IsPlanar ? (0, 1) : (slot, view.Layout.Channels);
    }

    private void ForEachSample(Action<int, int, double, double> visit)
    {
        double[] first = new double[test.Width * test.Layout.Channels], second = new double[first.Length];
        for (int y = 0; y < test.Height; y++)
        {
            for (int channel = 0; channel < test.Layout.Channels; channel++)
            {
                var ((firstStart, firstStep), (secondStart, secondStep)) = (ReadLine(reference, channel, y, first), ReadLine(test, channel, y, second));
                for (int x = 0; x < test.Width; x++)
                {
                    visit(channel, (y * test.Width) + x, first[firstStart + (x * firstStep)], second[secondStart + (x * secondStep)]);
                }
            }
        }
    }
}
