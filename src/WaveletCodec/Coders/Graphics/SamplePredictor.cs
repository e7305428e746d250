using System.Runtime.Intrinsics;
using static WaveletCodec.Coders.Graphics.CounterMixer;

namespace WaveletCodec.Coders.Graphics;

/// <summary>
/// Predicts a sample from eight neighbours. <c>own</c> is the neighbours' samples less the mean of left and above; <c>previous</c> and
/// <c>earlier</c> are their samples in the two channels before, less this pixel's. Predictions are relative to the same mean.
/// </summary>
internal static unsafe class SamplePredictor
{
    public const int Taps = 24;

    /// <summary>A smoothed edge blends two colours, which lie on a line. This fits that line to the neighbours that are most like the pixel so far.</summary>
    [MethodImpl(Kernel.Inline)]
    public static float Blend(Vector256<float> own, Vector256<float> previous)
    {
        var weights = Vector256.Create(4f, 4, 2, 2, 1, 1, 1, 1) / (Vector256.Abs(previous) + Vector256.Create(2f));
        Vector256<float> guides = weights * previous;
        float total = Sum(weights), guide = Sum(guides), sample = Sum(weights * own), products = Sum(guides * own), squares = Sum(guides * previous);

        // The line's value where the guide is 0. Adding the total draws its slope toward 1.
        (products, squares) = (products + total, squares + total);
        float determinant = (total * squares) - (guide * guide);
        return determinant > 0 ? ((sample * squares) - (guide * products)) / determinant : 0;
    }

    /// <summary>A linear filter, for photographs and shading.</summary>
    [MethodImpl(Kernel.Inline)]
    public static float Filter(float* taps, Vector256<float> own, Vector256<float> previous, Vector256<float> earlier) =>
        Sum((own * Vector256.Load(taps)) + (previous * Vector256.Load(taps + 8)) + (earlier * Vector256.Load(taps + 16)));

    /// <summary>A step of normalized least mean squares.</summary>
    [MethodImpl(Kernel.Inline)]
    public static void Train(float* taps, Vector256<float> own, Vector256<float> previous, Vector256<float> earlier, float error)
    {
        float change = error * 0.0625f / (Sum((own * own) + (previous * previous) + (earlier * earlier)) + 64);
        (Vector256.Load(taps) + (own * change)).Store(taps);
        (Vector256.Load(taps + 8) + (previous * change)).Store(taps + 8);
        (Vector256.Load(taps + 16) + (earlier * change)).Store(taps + 16);
    }

    /// <summary>Sets the taps that a filter starts from.</summary>
    public static void Start(float* taps, bool isGuided)
    {
        Vector256.Create(0.25f, 0.25f, -0.375f, 0.125f, -0.0625f, -0.0625f, 0, 0).Store(taps);
        (isGuided ? Vector256.Create(-0.6875f, -0.6875f, 0.375f, -0.125f, 0.0625f, 0.0625f, 0, 0) : default).Store(taps + 8);
    }
}
