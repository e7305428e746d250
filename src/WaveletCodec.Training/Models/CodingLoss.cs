using System.Runtime.CompilerServices;
using WaveletCodec.Modeling.Tabled;
using Lanes = WaveletCodec.Simd.Floats256;

namespace WaveletCodec.Training.Models;

/// <summary>
/// What coefficients cost, in bits, given a network's outputs as an <see cref="Outlook"/> reads them: their code length under the
/// <see cref="Family"/>, plus their squared error at about the encoder's rate of exchange.
/// </summary>
internal sealed unsafe class CodingLoss(bool isLossless)
{
    private const float LogOfTwo = 0.693147f, LeastChance = 1e-6f;

    // The squared error, in steps, that one bit is worth.
    private const float Lambda = 0.075f;

    private readonly Family family = Family.Of(isLossless);

    /// <summary>Returns the loss of eight coefficients, and turns their outputs into its derivatives. All rows are <see cref="Kernel.Lanes"/> apart.</summary>
    [MethodImpl(Kernel.Hot)]
    public Lanes Evaluate(float* outputs, float* outcomes)
    {
        Lanes weight = Row(outcomes, ExampleBlock.Weight), loss = Bits(outputs, outcomes) + Error(outputs, outcomes);
        for (int output = 0; output < Outlook.OutputCount; output++)
        {
            Put(Row(outputs, output) * weight, outputs, output);
        }

        return loss * weight;
    }

    [MethodImpl(Kernel.Hot)]
    private Lanes Bits(float* outputs, float* outcomes)
    {
        Lanes scale = Row(outcomes, ExampleBlock.Scale), index = Row(outcomes, ExampleBlock.Index), halfStep = Row(outcomes, ExampleBlock.HalfStep);
        Lanes rawScale = PortableMath.RoughLog2(scale) + Row(outputs, Outlook.ScaleOutput), rawShape = Row(outputs, Outlook.ShapeOutput);
        Lanes rawSecond = Lanes.Max(rawScale, Outlook.LeastLogScale) + (Row(outputs, Outlook.SecondScaleOutput) * halfStep * 2f);
        Lanes logScale = PortableMath.Clamp<Lanes>(rawSecond, Outlook.LeastLogScale, Outlook.LargestLogScale), shape = PortableMath.Clamp<Lanes>(rawShape, 0f, IndexTables.Shapes);
        Lanes mean = Row(outputs, Outlook.MeanOutput) * scale, low = family.Threshold(index - 0.5f, halfStep) - mean, high = family.Threshold(index + 0.5f, halfStep) - mean;
        var slopes = new Family.Slopes(logScale, shape);
        Cell narrow = new(low, high, slopes.NarrowSlope), wide = new(low, high, slopes.WideSlope);

        Lanes chance = Family.Mix(narrow.Chance, wide.Chance) + LeastChance, factor = -1f / (chance * LogOfTwo);
        Lanes byNarrow = factor * Family.Mix(narrow.ByLogScale, wide.ByLogScale), bySpread = (factor * wide.ByLogScale * Family.WideShare) - (byNarrow * slopes.Lean);
        Lanes leaning = Lanes.IfLess(0f, (slopes.Lean - 0.2f) * (1f - slopes.Lean), slopes.Spread * 0.5f, 0f), byLogScale = Inward(byNarrow * (leaning + 1f), rawSecond, logScale);
        Put(factor * Family.Mix(narrow.ByMean, wide.ByMean) * scale, outputs, Outlook.MeanOutput);
        Put(Inward(byLogScale, rawScale, Lanes.Max(rawScale, Outlook.LeastLogScale)), outputs, Outlook.ScaleOutput);
        Put(byLogScale * halfStep * 2f, outputs, Outlook.SecondScaleOutput);
        Put(Inward(bySpread * Family.SpreadPerShape, rawShape, shape), outputs, Outlook.ShapeOutput);
        return 0f - PortableMath.Log2(chance);
    }

    // One of four outputs moves each result: by the quantizer for a zero, and otherwise by the sign.
    [MethodImpl(Kernel.Hot)]
    private Lanes Error(float* outputs, float* outcomes)
    {
        Lanes index = Row(outcomes, ExampleBlock.Index), halfStep = Row(outcomes, ExampleBlock.HalfStep), exact = Row(outcomes, ExampleBlock.Exact), loss = default;
        Lanes wanted = Lanes.IfLess(0f, Lanes.Abs(index), Lanes.FlipSign(exact, index) - Lanes.Abs(index) + halfStep, exact);
        Lanes used = isLossless ? -1f : Lanes.IfLess(0f, index, 2f, Lanes.IfLess(index, 0f, 3f, halfStep * 2f));
        for (int choice = 0; choice < 4; choice++)
        {
            Lanes error = Lanes.IfLess(Lanes.Abs(used - choice), 0.5f, (Row(outputs, Outlook.ZeroOutput + choice) * Outlook.CorrectionUnit) - wanted, 0f);
            Put(error * (2 * Outlook.CorrectionUnit / Lambda), outputs, Outlook.ZeroOutput + choice);
            loss += error * error * (1 / Lambda);
        }

        return loss;
    }

    [MethodImpl(Kernel.Inline)]
    private static Lanes Row(float* rows, int row) => Lanes.Load(rows + (row * Kernel.Lanes));

    [MethodImpl(Kernel.Inline)]
    private static void Put(Lanes value, float* rows, int row) => value.Store(rows + (row * Kernel.Lanes));

    // A clamped value only learns its way back into range.
    [MethodImpl(Kernel.Inline)]
    private static Lanes Inward(Lanes derivative, Lanes raw, Lanes clamped) => Lanes.IfLess((raw - clamped) * derivative, 0f, 0f, derivative);

    /// <summary>One logistic's probability of an index, and the derivatives of that.</summary>
    private readonly struct Cell
    {
        public readonly Lanes Chance, ByMean, ByLogScale;

        [MethodImpl(Kernel.Inline)]
        public Cell(Lanes low, Lanes high, Lanes slope)
        {
            Lanes below = PortableMath.Logistic(0f - (low * slope)), above = PortableMath.Logistic(0f - (high * slope));
            Lanes atLow = below * (1f - below) * slope * LogOfTwo, atHigh = above * (1f - above) * slope * LogOfTwo;
            (Chance, ByMean, ByLogScale) = (Lanes.Max(above - below, 0f), atLow - atHigh, ((atLow * low) - (atHigh * high)) * LogOfTwo);
        }
    }
}
