using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>
/// Finds for each coefficient of a run the best value of each quantizer and parity, and what it costs: its squared error, plus its
/// bits times <see cref="SearchSettings.Lambda"/>. Zero and the two nearest other indices hold the best of each parity.
/// </summary>
internal sealed unsafe class Candidates(Arena arena, IndexTables tables, Outlook outlook, float lambda)
{
    /// <summary>Sixteen coefficients have four rows of costs and then four of values, each by quantizer and then parity.</summary>
    public const int Size = 8 * Kernel.Lanes, Values = 4 * Kernel.Lanes;

    private const int Stride = InputKernel.Stride;

    // A row each for zero, the lower index and the upper one.
    private readonly int* places = arena.Allocate<int>(3 * Stride);
    private readonly short* bits = arena.Allocate<short>(3 * Stride);
    private readonly float* halfSteps = arena.Copy<float>([.. new float[Stride], .. Enumerable.Repeat(0.5f, Stride)]);

    /// <param name="exact">The run's half of a row.</param>
    /// <param name="run">Its blocks.</param>
    /// <param name="results">Where the candidates of the row's first block go, whether or not that is active.</param>
    /// <param name="blockStride">From there to the next block's.</param>
    public void Find<T>(float* exact, Run run, float* results, nint blockStride)
        where T : struct, IFloats<T>
    {
        for (int quantizer = 0; quantizer < 2; quantizer++)
        {
            outlook.Classify<T>(halfSteps + (quantizer * Stride), run.Lanes);
            Locate<T>(exact, run, quantizer);
            LookUp(tables.Costs, places, bits, run.Lanes);
            Choose<T>(exact, run, quantizer, results + (2 * quantizer * Kernel.Lanes), blockStride);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T LowerIndex<T>(T value, T halfStep)
        where T : struct, IFloats<T> => PortableMath.Clamp<T>(T.Floor(T.Abs(value) + halfStep), 1f, Codes.LargestIndex - 2);

    [MethodImpl(Kernel.Hot)]
    private static void LookUp(short* costs, int* places, short* bits, nint lanes)
    {
        for (int* end = places + lanes; places < end; places++, bits++)
        {
            (bits[0], bits[Stride], bits[2 * Stride]) = (costs[places[0]], costs[places[Stride]], costs[places[2 * Stride]]);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Put<T>(T place, T middle, int* destination)
        where T : struct, IFloats<T> => (PortableMath.Clamp<T>(place, -IndexTables.FirstOfTail, IndexTables.FirstOfTail) + middle).Store(destination);

    [MethodImpl(Kernel.Hot)]
    private void Locate<T>(float* exact, Run run, int quantizer)
        where T : struct, IFloats<T>
    {
        Outlook local = outlook;
        T halfStep = quantizer * 0.5f;
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            T value = T.Load(exact + run.Place(lane)), direction = T.FlipSign(T.FlipSign(1f, value), T.Load(local.Mean + lane));
            T middle = (T.Load(local.Table + lane) * IndexTables.CostStride) + IndexTables.FirstOfTail, lower = LowerIndex(value, halfStep) * direction;
            T zeroPlace = local.Place<T>(0f, lane), lowerPlace = local.Place(lower, lane), upperPlace = local.Place(lower + direction, lane);
            Put(zeroPlace, middle, places + lane);
            Put(lowerPlace, middle, places + Stride + lane);
            Put(upperPlace, middle, places + (2 * Stride) + lane);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Choose<T>(float* exact, Run run, int quantizer, float* results, nint blockStride)
        where T : struct, IFloats<T>
    {
        Outlook local = outlook;
        T perBit = lambda, perPart = lambda / IndexTables.CostUnit, halfStep = quantizer * 0.5f;
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            T value = T.Load(exact + run.Place(lane)), inward = T.Abs(value) - Outlook.Limit(local.Outward(value, lane)), raw = T.Load(local.Shift + lane) * perBit;
            T index = LowerIndex(value, halfStep), lower = index - halfStep, upper = lower + 1f;
            T zeroError = value - Outlook.Limit(local.ZeroValue<T>(quantizer, lane)), lowerError = inward - lower, upperError = inward - upper;
            T zeroCost = (zeroError * zeroError) + (T.Load(bits + lane) * perPart);
            T lowerCost = (lowerError * lowerError) + (T.Load(bits + Stride + lane) * perPart);
            T upperCost = (upperError * upperError) + (T.Load(bits + (2 * Stride) + lane) * perPart);
            T evenPart = T.Floor(index * 0.5f) * 2f, evenCost = T.IfLess(evenPart, index, upperCost, lowerCost);
            float* even = results + (run.Blocks[lane >> 4] * blockStride) + (lane & (Kernel.Lanes - 1)), odd = even + Kernel.Lanes;
            (T.Min(zeroCost, evenCost) + raw).Store(even);
            (T.IfLess(evenPart, index, lowerCost, upperCost) + raw).Store(odd);
            T.FlipSign(T.IfLess(evenCost, zeroCost, T.IfLess(evenPart, index, upper, lower), 0f), value).Store(even + Values);
            T.FlipSign(T.IfLess(evenPart, index, lower, upper), value).Store(odd + Values);
        }
    }
}
