using WaveletCodec.Coders.Predicted.Symbols;

namespace WaveletCodec.Training.Pixels;

/// <summary>What the encoder made of a sample, in scales from its linear prediction.</summary>
/// <param name="Low">Where its index begins. The lowest one has no such edge, and is far below.</param>
/// <param name="High">Where its index ends.</param>
/// <param name="LogScale">The logarithm of the scale, in steps.</param>
internal readonly record struct PixelOutcome(float Low, float High, float LogScale);

/// <summary>What a sample costs, in bits, given a network's outputs as <see cref="RunDistributions"/> reads them.</summary>
internal static unsafe class PixelLoss
{
    private const float LogOfTwo = 0.693147f, LeastChance = 1f / (1 << 17);

    /// <summary>Returns the loss, and fills its derivative by each output.</summary>
    /// <param name="outputs">The mean, the logarithm of the width, and the two shapes.</param>
    /// <param name="outcome">The sample.</param>
    /// <param name="errors">The derivatives.</param>
    public static float Evaluate(float* outputs, PixelOutcome outcome, float* errors)
    {
        float logWidth = Math.Max(outputs[1], RunDistributions.LeastLogWidth - outcome.LogScale), slope = PortableMath.Exp2(-Math.Min(logWidth, 20));
        float lowShape = Math.Clamp(outputs[2], 0, RunDistributions.LargestShape), highShape = Math.Clamp(outputs[3], 0, RunDistributions.LargestShape);
        Edge low = new((outcome.Low - outputs[0]) * slope, lowShape, highShape), high = new((outcome.High - outputs[0]) * slope, lowShape, highShape);
        float chance = Math.Max(high.Below - low.Below, 0) + LeastChance, factor = -1 / (chance * LogOfTwo);
        errors[0] = Math.Clamp(factor * (low.ByDistance - high.ByDistance) * slope, -8, 8);
        errors[1] = Inward(factor * ((low.ByDistance * low.Distance) - (high.ByDistance * high.Distance)) * LogOfTwo, outputs[1], logWidth);
        errors[2] = Inward(factor * ((high.Distance < 0 ? high.ByShape : 0) - (low.Distance < 0 ? low.ByShape : 0)), outputs[2], lowShape);
        errors[3] = Inward(factor * ((high.Distance < 0 ? 0 : high.ByShape) - (low.Distance < 0 ? 0 : low.ByShape)), outputs[3], highShape);
        return -PortableMath.Log2(chance);
    }

    // A clamped value only learns its way back into range.
    private static float Inward(float derivative, float raw, float clamped) => (raw - clamped) * derivative < 0 ? 0 : Math.Clamp(derivative, -8, 8);

    /// <summary>The chance of a value below an edge, and the derivatives of that.</summary>
    private readonly struct Edge
    {
        public readonly float Distance, Below, ByDistance, ByShape;

        public Edge(float distance, float lowShape, float highShape)
        {
            float shape = distance < 0 ? lowShape : highShape, size = Math.Min(MathF.Abs(distance), 1000), root = 1 + size + (shape * size * size);
            float tail = 1 / (1 + (root * root * root * root)), byRoot = tail < 1e-9f ? 0 : 4 * tail * (1 - tail) / root;
            (Distance, Below) = (distance, distance < 0 ? tail : 1 - tail);
            (ByDistance, ByShape) = (byRoot * (1 + (2 * shape * size)), byRoot * size * distance);
        }
    }
}
