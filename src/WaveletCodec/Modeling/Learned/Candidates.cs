using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Learned;

/// <summary>
/// For each of sixteen coefficients, the best value of each quantizer and parity and what it costs: its squared error,
/// plus its bits under the model's prediction times <see cref="Lambda"/>.
/// </summary>
internal static unsafe class Candidates
{
    /// <summary>Four rows of costs and then four of values, each by quantizer and then parity.</summary>
    public const int Size = 8 * Kernel.Lanes, Values = 4 * Kernel.Lanes;

    /// <summary>The scratch memory that finding them takes.</summary>
    public const int EdgesSize = 2 * EdgeCount * Kernel.Lanes;

    /// <summary>The squared error, in steps, that one bit is worth.</summary>
    public const float Lambda = 0.075f;

    // Under a flatter distribution all candidates cost the same, and differences of its cumulative would be rounding noise.
    private const float LeastSlope = 1 / 32f;

    private const float LeastChance = 1f / (1 << 18);

    // Zero and the two nearest other indices hold the best of each parity. These are the edges of their three cells.
    private const int EdgeCount = 5;

    public static void Find<T>(float* exact, Prediction prediction, int firstLane, float* edges, float* result)
        where T : struct, IFloats<T>
    {
        Accumulate<T>(exact, prediction, firstLane, edges);
        Choose<T>(exact, prediction, firstLane, edges, result);
    }

    /// <summary>Fills the cumulative probability at each quantizer's edges, mirrored so that the coefficient is positive.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Accumulate<T>(float* exact, Prediction prediction, int firstLane, float* edges)
        where T : struct, IFloats<T>
    {
        for (int x = 0, lane = firstLane; x < Kernel.Lanes; x += T.Count, lane += T.Count)
        {
            T value = T.Load(exact + x);
            for (int quantizer = 0; quantizer < 2; quantizer++)
            {
                float* edge = edges + (quantizer * EdgeCount * Kernel.Lanes) + x;
                T halfStep = quantizer * 0.5f, deadZone = T.Load(prediction.DeadZone(quantizer) + lane), lower = LowerIndex(value, halfStep) - halfStep;
                T zero = T.Max(0.5f - halfStep, 0.25f) + deadZone;
                (0f - zero).Store(edge);
                zero.Store(edge + Kernel.Lanes);
                (T.Max(lower - 0.5f, 0.25f) + deadZone).Store(edge + (2 * Kernel.Lanes));
                (lower + 0.5f + deadZone).Store(edge + (3 * Kernel.Lanes));
                (lower + 1.5f + deadZone).Store(edge + (4 * Kernel.Lanes));
            }

            var mixture = new Mixture<T>(
                T.FlipSign(T.Load(prediction.Mean + lane), value),
                T.Max(T.Load(prediction.NarrowSlope + lane), LeastSlope),
                T.Max(T.Load(prediction.WideSlope + lane), LeastSlope),
                T.Load(prediction.WideWeight + lane));
            for (float* edge = edges + x; edge < edges + EdgesSize; edge += Kernel.Lanes)
            {
                mixture.Below(T.Load(edge)).Store(edge);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Choose<T>(float* exact, Prediction prediction, int firstLane, float* edges, float* result)
        where T : struct, IFloats<T>
    {
        for (int x = 0, lane = firstLane; x < Kernel.Lanes; x += T.Count, lane += T.Count)
        {
            T value = T.Load(exact + x), magnitude = T.Abs(value), inward = magnitude - T.Load(prediction.Outward + lane);
            T zeroValue = T.FlipSign(T.Load(prediction.ZeroValue + lane), value);
            for (int quantizer = 0; quantizer < 2; quantizer++)
            {
                float* edge = edges + (quantizer * EdgeCount * Kernel.Lanes) + x, even = result + (2 * quantizer * Kernel.Lanes) + x, odd = even + Kernel.Lanes;
                T halfStep = quantizer * 0.5f, index = LowerIndex(value, halfStep), lower = index - halfStep, upper = lower + 1f;
                T zeroCost = Cost(magnitude - (zeroValue * (1f - halfStep)), edge);
                T lowerCost = Cost(inward - lower, edge + (2 * Kernel.Lanes)), upperCost = Cost(inward - upper, edge + (3 * Kernel.Lanes));
                T evenPart = T.Floor(index * 0.5f) * 2f, evenCost = T.IfLess(evenPart, index, upperCost, lowerCost);
                T.Min(zeroCost, evenCost).Store(even);
                T.IfLess(evenPart, index, lowerCost, upperCost).Store(odd);
                T.FlipSign(T.IfLess(evenCost, zeroCost, T.IfLess(evenPart, index, upper, lower), 0f), value).Store(even + Values);
                T.FlipSign(T.IfLess(evenPart, index, lower, upper), value).Store(odd + Values);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T LowerIndex<T>(T value, T halfStep)
        where T : struct, IFloats<T> => PortableMath.Clamp<T>(T.Floor(T.Abs(value) + halfStep), 1f, Codes.LargestIndex - 2);

    [MethodImpl(Kernel.Inline)]
    private static T Cost<T>(T error, float* cell)
        where T : struct, IFloats<T> => (error * error) - (PortableMath.Log2(T.Max(T.Load(cell + Kernel.Lanes) - T.Load(cell), LeastChance)) * Lambda);
}
