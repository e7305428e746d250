using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Learned;

namespace WaveletCodec.Training.Models;

/// <summary>
/// What a coefficient costs, in bits, given a network's outputs as <see cref="Prediction"/> reads them: its code length, plus
/// its squared error at the encoder's rate of exchange.
/// </summary>
internal static unsafe class CodingLoss
{
    private const float LogOfTwo = 0.693147f, LeastChance = 1e-6f;

    /// <summary>Returns the loss, and fills its derivative by each output.</summary>
    public static float Evaluate(float* outputs, Outcome outcome, bool isLossless, float* errors)
    {
        var (scale, exact, index, quantizer) = outcome;
        float rawScale = PortableMath.RoughLog2<OneFloat>(scale).Value + outputs[1], rawDeadZone = outputs[4 + quantizer] * Prediction.CorrectionUnit;
        float logScale = Math.Clamp(rawScale, Prediction.LeastLogScale, IndexBins.LargestLogScale), spread = Math.Clamp(outputs[2], 0, Prediction.WidestSpread);
        float deadZone = Math.Clamp(rawDeadZone, Prediction.LeastDeadZone, Prediction.WidestDeadZone), halfStep = quantizer * 0.5f, mean = outputs[0] * scale;
        float low = IndexBins.Threshold<OneFloat>(index - 0.5f, halfStep, deadZone).Value - mean, high = IndexBins.Threshold<OneFloat>(index + 0.5f, halfStep, deadZone).Value - mean;
        Cell narrow = new(low, high, index, PortableMath.Exp2(-logScale)), wide = new(low, high, index, PortableMath.Exp2(-logScale - spread));

        float weight = Logistic(outputs[3]), chance = Mix(narrow.Chance, wide.Chance) + LeastChance, factor = -1 / (chance * LogOfTwo);
        errors[0] = factor * Mix(narrow.ByMean, wide.ByMean) * scale;
        errors[1] = Inward(factor * Mix(narrow.ByLogScale, wide.ByLogScale), rawScale, logScale);
        errors[2] = Inward(factor * weight * wide.ByLogScale, outputs[2], spread);
        errors[3] = factor * (narrow.Chance - wide.Chance) * weight * (1 - weight) * LogOfTwo;
        errors[4 + quantizer] = Inward(factor * Mix(narrow.ByDeadZone, wide.ByDeadZone) * Prediction.CorrectionUnit, rawDeadZone, deadZone);
        errors[5 - quantizer] = errors[6] = errors[7] = 0;
        if (isLossless)
        {
            return -PortableMath.Log2(chance);
        }

        (int output, float unit) = index == 0 ? (6, Prediction.CorrectionUnit * (1 - halfStep)) : (7, Prediction.CorrectionUnit);
        float error = (outputs[output] * unit) - (index == 0 ? exact : (exact * Math.Sign(index)) - (Math.Abs(index) - halfStep));
        errors[output] = 2 * error * unit / Candidates.Lambda;
        return (error * error / Candidates.Lambda) - PortableMath.Log2(chance);

        float Mix(float ofNarrow, float ofWide) => ofNarrow + ((ofWide - ofNarrow) * weight);
    }

    private static float Logistic(float power) => PortableMath.Logistic<OneFloat>(power).Value;

    // A clamped value only learns its way back into range.
    private static float Inward(float derivative, float raw, float clamped) => (raw - clamped) * derivative < 0 ? 0 : derivative;

    /// <summary>One logistic's probability of an index, and the derivatives of that.</summary>
    private readonly struct Cell
    {
        public readonly float Chance, ByMean, ByLogScale, ByDeadZone;

        public Cell(float low, float high, int index, float slope)
        {
            float below = Logistic(-low * slope), above = Logistic(-high * slope);
            float atLow = below * (1 - below) * slope * LogOfTwo, atHigh = above * (1 - above) * slope * LogOfTwo;
            (Chance, ByMean, ByLogScale) = (Math.Max(0, above - below), atLow - atHigh, ((atLow * low) - (atHigh * high)) * LogOfTwo);
            ByDeadZone = (index >= 0 ? atHigh : -atHigh) - (index > 0 ? atLow : -atLow);
        }
    }
}
