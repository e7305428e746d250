using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Lanes;

/// <summary>Codes the error of a prediction, given about how large it will be, under a distribution with a heavy tail.</summary>
internal static class Residuals
{
    private const int MostBits = 26, LeastChance = 32;

    /// <summary>Says in unary which of ever wider ranges holds the magnitude, and then the place in that range and the sign.</summary>
    public static int Code(ILaneCoder coder, float expected, int value)
    {
        int magnitude = Math.Abs(value), start = 0, bits = Math.Clamp((int)PortableMath.RoughLog2<OneFloat>(expected).Value, 0, MostBits);
        for (float scale = (expected * 5) + 0.25f; bits < MostBits; bits += start > 1 << bits ? 1 : 0)
        {
            // The share of the magnitudes from the range's start that pass its end, if those from m on fall as (scale + m - 1/2)^-6.
            int end = start + (1 << bits);
            float ratio = (scale + Math.Max(start - 0.5f, 0)) / (scale + (end - 0.5f)), cube = ratio * ratio * ratio;
            int chanceOfStop = Math.Clamp((int)((1 - (cube * cube)) * LaneCode.Total), LeastChance, LaneCode.Total - LeastChance);
            if (coder.Bit(chanceOfStop, magnitude >= end ? 1 : 0) == 0)
            {
                break;
            }

            start = end;
        }

        magnitude = start + coder.Bits(bits, magnitude - start);
        return magnitude != 0 && coder.Bits(1, value < 0 ? 1 : 0) == 1 ? -magnitude : magnitude;
    }
}
