using WaveletCodec.Coders.Predicted.Symbols;

namespace WaveletCodec.Training.Pixels;

/// <summary>What the encoder made of a sample, in scales from its linear prediction.</summary>
/// <param name="Low">Where its index begins. The lowest one has no such edge, and is far below.</param>
/// <param name="High">Where its index ends.</param>
/// <param name="Exact">The sample itself.</param>
/// <param name="LogScale">The logarithm of the scale, in steps.</param>
internal readonly record struct PixelOutcome(float Low, float High, float Exact, float LogScale);

/// <summary>What a sample costs, in bits, given a network's outputs as <see cref="RunDistributions"/> reads them.</summary>
internal static unsafe class PixelLoss
{
    private const float LogOfTwo = 0.693147f, LeastChance = 1f / (1 << 17);

    /// <summary>Returns the loss, and fills its derivative by each output.</summary>
    /// <param name="outputs">The mean, the logarithm of the scale, and the two tails.</param>
    /// <param name="outcome">The sample.</param>
    /// <param name="pull">How hard the mean is drawn to the exact sample. Within a bound it is what a decoder shows, and what later samples lean on.</param>
    /// <param name="errors">The derivatives.</param>
    public static float Evaluate(float* outputs, PixelOutcome outcome, float pull, float* errors)
    {
        float logScale = Math.Max(outputs[1], RunDistributions.LeastLogScale - outcome.LogScale), slope = PortableMath.Exp2(-Math.Min(logScale, 20));
        float lowTail = Math.Clamp(outputs[2], RunDistributions.HeaviestTail, RunDistributions.LightestTail);
        float highTail = Math.Clamp(outputs[3], RunDistributions.HeaviestTail, RunDistributions.LightestTail);
        Edge low = new((outcome.Low - outputs[0]) * slope, lowTail, highTail), high = new((outcome.High - outputs[0]) * slope, lowTail, highTail);
        float chance = Math.Max(high.Below - low.Below, 0) + LeastChance, factor = -1 / (chance * LogOfTwo);
        float perStep = PortableMath.Exp2(outcome.LogScale);
        errors[0] = Math.Clamp(factor * (low.ByDistance - high.ByDistance) * slope, -8, 8)
            + (pull * perStep * Math.Clamp((outputs[0] - outcome.Exact) * perStep, -1, 1));
        errors[1] = Inward(factor * ((low.ByDistance * low.Distance) - (high.ByDistance * high.Distance)) * LogOfTwo, outputs[1], logScale);
        errors[2] = Inward(factor * ((high.Distance < 0 ? high.ByTail : 0) - (low.Distance < 0 ? low.ByTail : 0)), outputs[2], lowTail);
        errors[3] = Inward(factor * ((high.Distance < 0 ? 0 : high.ByTail) - (low.Distance < 0 ? 0 : low.ByTail)), outputs[3], highTail);
        return -PortableMath.Log2(chance);
    }

    // A clamped value only learns its way back into range.
    private static float Inward(float derivative, float raw, float clamped) => (raw - clamped) * derivative < 0 ? 0 : Math.Clamp(derivative, -8, 8);

    /// <summary>The chance of a value below an edge, and the derivatives of that.</summary>
    private readonly struct Edge
    {
        public readonly float Distance, Below, ByDistance, ByTail;

        public Edge(float distance, float lowTail, float highTail)
        {
            float tail = distance < 0 ? lowTail : highTail, bent = MathF.Abs(distance) * RunDistributions.Bend, inverse = 1 / (1 + bent);
            (Distance, Below) = (distance, PortableMath.Logistic<OneFloat>(-distance * (1 + (bent * tail)) * inverse).Value);
            float density = Below < 1e-8f ? 0 : Below * (1 - Below) * LogOfTwo;
            (ByDistance, ByTail) = (density * (1 + (tail * bent * (2 + bent))) * inverse * inverse, density * distance * bent * inverse);
        }
    }
}
