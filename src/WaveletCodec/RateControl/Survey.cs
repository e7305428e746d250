using WaveletCodec.Color;
using WaveletCodec.Container;
using WaveletCodec.Transforms;

namespace WaveletCodec.RateControl;

/// <summary>
/// A histogram of a sample of the coefficients, from which size and error at any step can be guessed. The guesses are off by
/// a factor that changes slowly with the step, so that one real pass calibrates them.
/// </summary>
internal sealed unsafe class Survey(Header header, Coefficients coefficients)
{
    // A float's exponent and first two mantissa bits are its bin, four to an octave.
    private const int BinShift = 21, FirstBin = (127 - 8) << 2, Bins = 64 << 2;

    private readonly long[] counts = new long[Bins];

    // Least-squares fits to real files of training images, at steps from 3 to 200.
    private readonly Curve curve = header.Effort switch
    {
        Effort.Fast => new(Knee: 0.614, Bits: 3.62, Error: 0.357, Ceiling: 0.008, Peak: 2.48, PeakWidth: 0.039),
        Effort.Balanced => new(Knee: 0.604, Bits: 2.26, Error: 0.307, Ceiling: 0.022, Peak: 2.29, PeakWidth: 0.035),
        _ => new(Knee: 0.739, Bits: 2.28, Error: 0.227, Ceiling: 0.022, Peak: 3.05, PeakWidth: 0.029),
    };

    /// <summary>Whether many coefficients are next to nothing, as in flat graphics, where lossless can be the smallest of all.</summary>
    public bool IsSparse => counts[0] > counts.Sum() * (0.125 + (header.Layout.HasAlpha ? 1.0 / header.Layout.Channels : 0));

    public void AddTiles(int first, int end)
    {
        for (int tile = first; tile < end; tile++)
        {
            Region area = header.Tiles.Area(tile);
            foreach (ChannelGroup group in ChannelGroup.Of(header.Layout))
            {
                Add(group, area.Shrink(header.Levels), coefficients.Lowpass);
                for (int level = 1; level <= header.Levels; level++)
                {
                    for (int band = 0; band < coefficients.Shape.Bands; band++)
                    {
                        Add(group, coefficients.Shape.Band(area, level, band), channel => coefficients.Detail(level, channel, band));
                    }
                }
            }
        }
    }

    /// <summary>A coefficient costs next to nothing well under the knee, and above it a bit more with each octave.</summary>
    public double Bytes(double step) => Sum(step, square =>
    {
        double ratio = square / curve.Knee, cube = ratio * ratio * ratio;
        return cube / (cube + 1) * ((PortableMath.Log2((float)(1 + square)) / 2) + curve.Bits) / 8;
    });

    /// <summary>A coefficient's error is itself while it is small, peaks at the edge of the dead zone, and then levels off.</summary>
    public double SquaredError(double step) => step * step * curve.Error * Sum(step, square =>
        square / Math.Sqrt(1 + (square * square / curve.Ceiling)) * (1 + (curve.Peak * square / ((square * square) + curve.PeakWidth))));

    private double Sum(double step, Func<double, double> ofSquare)
    {
        double total = 0;
        for (int bin = 1; bin < Bins; bin++)
        {
            double magnitude = BitConverter.Int32BitsToSingle(((bin + FirstBin) << BinShift) + (1 << (BinShift - 1))) / step;
            total += counts[bin] == 0 ? 0 : counts[bin] * ofSquare(Math.Min(magnitude * magnitude, 1e30));
        }

        return total;
    }

    private void Add(ChannelGroup group, Region area, Func<int, Plane> plane)
    {
        int rowStep = Math.Clamp(area.Height / 16, 1, header.Tiles.Count > 4 ? 16 : 4), columnStep = area.Width >= 128 && header.Tiles.Count > 4 ? 3 : 1;
        int weight = rowStep * columnStep;
        for (int y = area.Y + (rowStep / 2); y < area.Bottom; y += rowStep)
        {
            float* red = plane(group.First).At(area.X, y), green = plane(group.First + (group.Count / 2)).At(area.X, y);
            float* blue = plane(group.First + group.Count - 1).At(area.X, y);
            for (int x = 0; x < area.Width; x += columnStep)
            {
                if (group.Count == 1)
                {
                    Count(red[x], weight);
                    continue;
                }

                Count((red[x] + green[x] + blue[x]) * 0.57735f, weight);
                Count((red[x] - blue[x]) * 0.70711f, weight);
                Count((green[x] + green[x] - red[x] - blue[x]) * 0.40825f, weight);
            }
        }
    }

    private void Count(float value, int weight) =>
        counts[Math.Clamp((BitConverter.SingleToInt32Bits(Math.Abs(value)) >> BinShift) - FirstBin, 0, Bins - 1)] += weight;

    private readonly record struct Curve(double Knee, double Bits, double Error, double Ceiling, double Peak, double PeakWidth);
}
