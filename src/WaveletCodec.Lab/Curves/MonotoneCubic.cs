namespace WaveletCodec.Lab.Curves;

/// <summary>
/// The piecewise cubic Hermite interpolant (PCHIP) of two or more points that rise strictly. Unlike one polynomial through
/// them all, it never swings past its data, however unevenly that is spaced.
/// </summary>
internal sealed class MonotoneCubic
{
    private readonly double[] x;
    private readonly double[] y;
    private readonly double[] slopes;

    public MonotoneCubic(double[] x, double[] y)
    {
        (this.x, this.y) = (x, y);
        slopes = [.. Enumerable.Range(0, x.Length).Select(SlopeAt)];
    }

    public double Start => x[0];

    public double End => x[^1];

    /// <summary>Whether a position lies between the ends, or past one by no more than rounding.</summary>
    public bool Covers(double position) => Math.Abs(position - Math.Clamp(position, Start, End)) < 1e-9;

    public double At(double position)
    {
        int piece = Math.Clamp(Array.FindLastIndex(x, knot => knot <= position), 0, x.Length - 2);
        double width = Width(piece), t = (position - x[piece]) / width, rest = 1 - t;
        return y[piece] + ((y[piece + 1] - y[piece]) * t * t * (3 - (2 * t))) + (width * t * rest * ((slopes[piece] * rest) - (slopes[piece + 1] * t)));
    }

    public double Integrate(double from, double to)
    {
        double area = 0;
        for (int piece = 0; piece < x.Length - 1; piece++)
        {
            // Simpson's rule is exact for a cubic.
            double low = Math.Max(from, x[piece]), high = Math.Min(to, x[piece + 1]);
            area += high > low ? (high - low) / 6 * (At(low) + (4 * At((low + high) / 2)) + At(high)) : 0;
        }

        return area;
    }

    private double Width(int piece) => x[piece + 1] - x[piece];

    private double Secant(int piece) => (y[piece + 1] - y[piece]) / Width(piece);

    private double SlopeAt(int knot)
    {
        if (x.Length == 2)
        {
            return Secant(0);
        }

        if (knot == 0 || knot == x.Length - 1)
        {
            // The parabola through the three points at that end, unless it turns back.
            var (outer, inner) = knot == 0 ? (0, 1) : (knot - 1, knot - 2);
            return Math.Max(0, Secant(outer) + ((Secant(outer) - Secant(inner)) * Width(outer) / (Width(outer) + Width(inner))));
        }

        // Fritsch and Butland's weighted harmonic mean of the secants on either side.
        double before = (2 * Width(knot)) + Width(knot - 1), after = Width(knot) + (2 * Width(knot - 1));
        return (before + after) / ((before / Secant(knot - 1)) + (after / Secant(knot)));
    }
}
