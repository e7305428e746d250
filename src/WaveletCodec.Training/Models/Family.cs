using System.Runtime.CompilerServices;
using WaveletCodec.Modeling.Tabled;

namespace WaveletCodec.Training.Models;

/// <summary>
/// The smooth distributions that networks are trained on, and that the tables start from: two logistics about one mean.
/// The shape spreads them apart in such a way that the chance of a zero hardly changes, since shapes have few classes.
/// </summary>
/// <param name="DeadZone">How far the encoder's choices move the first quantizer's thresholds away from zero, for each half step that it lacks.</param>
internal readonly record struct Family(float DeadZone)
{
    public const float WideShare = 0.3f, SpreadPerShape = 0.7f, LeastSpread = 0.5f;

    public static Family Of(bool isLossless) => new(isLossless ? 0 : 0.2f);

    public static Floats256 Mix(Floats256 narrow, Floats256 wide) => narrow + ((wide - narrow) * WideShare);

    /// <summary>The value that divides two indices, from the half-integer between them.</summary>
    public Floats256 Threshold(Floats256 between, Floats256 halfStep) =>
        Floats256.FlipSign(Floats256.Max(Floats256.Abs(between) - halfStep, 0.25f) + ((0.5f - halfStep) * DeadZone), between);

    /// <summary>The chance of each symbol in the middle of a table's class.</summary>
    public unsafe double[] Chances(int table)
    {
        int scale = table / 2 % IndexTables.Scales, shape = table / 2 / IndexTables.Scales % IndexTables.Shapes, meanClass = table / 2 / IndexTables.Scales / IndexTables.Shapes;
        float logScale = ((scale + 0.5f) / Outlook.ScalesPerOctave) + Outlook.LeastLogScale, root = (meanClass + 0.5f) / Outlook.MeansPerRoot, width = logScale < 0.5f ? 1 : 2;
        (float centre, float mean) = meanClass < Outlook.NearMeans ? (0, root * root) : (2f, 2 + ((meanClass - Outlook.NearMeans + 0.5f) / Outlook.FarMeans));
        var slopes = new Slopes(logScale, shape + 0.5f);
        ReadOnlySpan<float> firstPlaces = [-10, -6, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 7, 11];
        double[] below = new double[IndexTables.Symbols + 1];
        for (int edge = 1; edge < IndexTables.Symbols; edge++)
        {
            Floats256 distance = (mean * width) - Threshold(((firstPlaces[edge - 1] + centre) * width) - (width - 1) - 0.5f, table % 2 * 0.5f);
            Floats256 chance = Mix(PortableMath.Logistic(distance * slopes.NarrowSlope), PortableMath.Logistic(distance * slopes.WideSlope));
            below[edge] = *(float*)&chance;
        }

        below[^1] = 1;
        return [.. below.Zip(below[1..], (start, end) => Math.Max(end - start, 0))];
    }

    /// <summary>The two logistics of a scale and a shape.</summary>
    public readonly struct Slopes
    {
        public readonly Floats256 Spread, Lean, NarrowSlope, WideSlope;

        [MethodImpl(Kernel.Inline)]
        public Slopes(Floats256 logScale, Floats256 shape)
        {
            (Spread, Lean) = ((shape * SpreadPerShape) + LeastSpread, PortableMath.Clamp<Floats256>((-1.1f - logScale) * 0.5f, 0.2f, 1f));
            NarrowSlope = PortableMath.Exp2((Spread * Lean) - logScale);
            WideSlope = NarrowSlope * PortableMath.Exp2(0f - Spread);
        }
    }
}
