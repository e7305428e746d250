using WaveletCodec.Color;
using WaveletCodec.Metrics;

namespace WaveletCodec.Perception;

/// <summary>
/// A tile's colour axes for the eye. The first carries all of the lightness, and the colour that goes with it in this tile.
/// The other two change no lightness, so their fine detail can be dropped almost unseen.
/// </summary>
internal static unsafe class VisualAxes
{
    // The lengths of a unit of lightness and of colour, in 127ths.
    private const float LightnessLength = 62, ColorLength = 34;

    // The response at mid-grey has this share in a tile's. That keeps the axes well apart where a tile has one vivid colour.
    private const float GreyShare = 0.2f;

    /// <param name="covariance">Of red, green and blue in the tile's detail.</param>
    /// <param name="overview">The tile's colours, if they are at hand.</param>
    /// <param name="weights">The tune.</param>
    public static sbyte[] Choose(double[] covariance, Overview? overview, VisualWeights weights)
    {
        Matrix3 seen = MeanResponse(overview, weights.RedGreen), spread = default;

        // A little grey detail is assumed, so that a tile without any, or with colour alone, still gets sound axes.
        double assumed = 1 + (0.01 * (covariance[0] + covariance[4] + covariance[8]));
        for (int entry = 0; entry < 9; entry++)
        {
            spread[entry] = (float)(covariance[entry] + assumed);
        }

        spread = seen * spread * seen.Transposed();

        // Lightness predicts the two colours. The principal axes of what it leaves are the other two.
        float red = spread[1] / spread[0], blue = spread[2] / spread[0], coupling = spread[5] - (red * spread[2]);
        double[] rest = PrincipalAxes.Of([spread[4] - (red * spread[1]), coupling, 0, coupling, spread[8] - (blue * spread[2]), 0, 0, 0, double.MinValue]);
        Matrix3 axes = seen.Inverse() * Matrix3.Of([1, 0, 0, red, (float)rest[0], (float)rest[1], blue, (float)rest[3], (float)rest[4]]);
        sbyte[] coded = new sbyte[9];
        for (int axis = 0; axis < 3; axis++)
        {
            float longest = Math.Max(Math.Abs(axes[axis]), Math.Max(Math.Abs(axes[3 + axis]), Math.Abs(axes[6 + axis])));
            float length = Math.Min(axis == 0 ? LightnessLength : ColorLength, sbyte.MaxValue / longest);
            for (int entry = axis; entry < 9; entry += 3)
            {
                coded[entry] = (sbyte)MathF.Round(axes[entry] * length);
            }
        }

        return coded;
    }

    // How lightness, red against green, and blue against yellow change with red, green and blue, on a grid of the tile's places.
    private static Matrix3 MeanResponse(Overview? overview, float redGreen)
    {
        const int Places = 12;
        Matrix3 cones = default;
        AddResponse(ref cones, [0.5f, 0.5f, 0.5f], overview is null ? 1 : GreyShare);
        for (int place = 0; overview is not null && place < Places * Places; place++)
        {
            RowTriple at = overview.Row(Middle(place / Places, overview.Area.Height)) + Middle(place % Places, overview.Area.Width);
            AddResponse(ref cones, [Value(at.First), Value(at.Second), Value(at.Third)], (1 - GreyShare) / (Places * Places));
        }

        return Matrix3.Of([0.5f, 0.5f, 0, Cones.RedGreenGain * redGreen, -Cones.RedGreenGain * redGreen, 0, -0.5f, -0.5f, 1]) * cones;

        static int Middle(int part, int length) => (int)(((2L * part) + 1) * length / (2 * Places));

        float Value(float* at) => Math.Clamp((*at * overview.Scale) + overview.Grey, 0, 1);
    }

    private static void AddResponse(ref Matrix3 sum, ReadOnlySpan<float> color, float weight)
    {
        ReadOnlySpan<OneFloat> light = [Cones.Light<OneFloat>(color[0]), Cones.Light<OneFloat>(color[1]), Cones.Light<OneFloat>(color[2])];
        for (int cone = 0; cone < 3; cone++)
        {
            float slope = Cones.ResponseSlope(Cones.Response(cone, light[0], light[1], light[2])).Value * weight;
            for (int channel = 0; channel < 3; channel++)
            {
                sum[(3 * cone) + channel] += slope * Cones.Shares[(3 * cone) + channel] * Cones.LightSlope(color[channel], light[channel]).Value;
            }
        }
    }
}
