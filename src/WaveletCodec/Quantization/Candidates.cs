using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Learned;

namespace WaveletCodec.Quantization;

/// <summary>
/// For each of sixteen coefficients, the best value of each quantizer and parity and what it costs: its squared error,
/// plus its bits under the model's prediction times <see cref="Lambda"/>.
/// </summary>
internal static unsafe class Candidates
{
    /// <summary>Four rows of costs and then four of values, each by quantizer and then parity.</summary>
    public const int Size = 8 * Kernel.Lanes, Values = 4 * Kernel.Lanes;

    /// <summary>The squared error, in steps, that one bit is worth.</summary>
    public static readonly float Lambda = Tuning.Get("L", 0.065f);

    // Under a flatter distribution all candidates cost the same, and differences of its cumulative would be rounding noise.
    private const float LeastSlope = 1 / 32f;

    private const float LeastChance = 1f / (1 << 18);

    [MethodImpl(Kernel.Hot)]
    public static void Find<T>(float* exact, Prediction prediction, int firstLane, float* result)
        where T : struct, IFloats<T>
    {
        for (int x = 0; x < Kernel.Lanes; x += T.Count)
        {
            // Mirrored so that the coefficient is positive.
            int lane = firstLane + x;
            T value = T.Load(exact + x), magnitude = T.Min(T.Abs(value), Codes.LargestIndex - 2), outward = T.Load(prediction.Outward + lane);
            T zeroValue = T.FlipSign(T.Load(prediction.ZeroValue + lane), value);
            var mixture = new Mixture<T>(
                T.FlipSign(T.Load(prediction.Mean + lane), value),
                T.Max(T.Load(prediction.NarrowSlope + lane), LeastSlope),
                T.Max(T.Load(prediction.WideSlope + lane), LeastSlope),
                T.Load(prediction.WideWeight + lane));
            for (int quantizer = 0; quantizer < 2; quantizer++)
            {
                T halfStep = quantizer * 0.5f, deadZone = T.Load(prediction.DeadZone(quantizer) + lane);

                // Zero and the two nearest other indices hold the best of each parity.
                T index = T.Max(T.Floor(magnitude + halfStep), 1f), lower = index - halfStep, upper = lower + 1f;
                T zeroEdge = IndexBins.Threshold<T>(0.5f, halfStep, deadZone), middle = mixture.Below(lower + 0.5f + deadZone);
                T zeroCost = Cost(magnitude - (zeroValue * (1f - halfStep)), mixture.Below(zeroEdge) - mixture.Below(0f - zeroEdge));
                T lowerCost = Cost(magnitude - lower - outward, middle - mixture.Below(T.Max(lower - 0.5f, 0.25f) + deadZone));
                T upperCost = Cost(magnitude - upper - outward, mixture.Below(upper + 0.5f + deadZone) - middle);

                T evenPart = T.Floor(index * 0.5f) * 2f, evenCost = T.IfLess(evenPart, index, upperCost, lowerCost);
                float* even = result + (2 * quantizer * Kernel.Lanes) + x, odd = even + Kernel.Lanes;
                T.Min(zeroCost, evenCost).Store(even);
                T.IfLess(evenPart, index, lowerCost, upperCost).Store(odd);
                T.FlipSign(T.IfLess(evenCost, zeroCost, T.IfLess(evenPart, index, upper, lower), 0f), value).Store(even + Values);
                T.FlipSign(T.IfLess(evenPart, index, lower, upper), value).Store(odd + Values);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Cost<T>(T error, T chance)
        where T : struct, IFloats<T> => (error * error) - (PortableMath.Log2(T.Max(chance, LeastChance)) * Lambda);
}
