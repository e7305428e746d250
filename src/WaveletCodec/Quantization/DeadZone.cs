using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Quantization;

/// <summary>Rounding that weighs error against bits: the less a context expects, the more it takes to leave zero.</summary>
internal static unsafe class DeadZone
{
    /// <summary>The squared error, in steps, that one bit is worth.</summary>
    public const float Lambda = 0.13f;

    /// <summary>A block is dropped unless its squares pass that of the threshold by this much, which also pays for its time.</summary>
    public const float BlockThreshold = 0.8f, LeastBlockEnergy = 5;

    // The threshold of zero by size class, which is linear in the bits that a one costs more than a zero.
    private const float Widest = 0.95f, Narrowing = 0.022f, Narrowest = 0.53f, Share = 0.5f;

    [MethodImpl(Kernel.Hot)]
    public static void Quantize<T>(float* row, Run run, float* sizeClasses, bool isExact, int* indices)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            T value = T.Load(row + run.Place(lane));
            if (!isExact)
            {
                T magnitude = T.Min(T.Abs(value), Codes.LargestIndex - 1);
                T threshold = T.Max(Widest - (T.Load(sizeClasses + lane) * Narrowing), Narrowest);
                T rounded = T.Floor(magnitude + 0.5f - ((threshold - 0.5f) * Share));
                value = T.FlipSign(T.IfLess(magnitude, threshold, 0f, rounded), value);
            }

            value.Store(indices + lane);
        }
    }
}
