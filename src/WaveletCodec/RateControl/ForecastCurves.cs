namespace WaveletCodec.RateControl;

/// <summary>The fitted numbers of a <see cref="Forecast"/>, twelve for each effort.</summary>
internal readonly record struct ForecastCurves(SizeCurve Size, ErrorCurve Error)
{
    /// <summary>What the training program prints with <c>--forecast</c>.</summary>
    public static ForecastCurves Fitted(Effort effort) => effort switch
    {
        Effort.Fast => new(new(0.479, 4.983, 3.358, 0.177, new(0.0132, 11.4)), new(0.473, 1.145, 0.017, 1.045, new(0.0127, 21.2))),
        Effort.Balanced => new(new(0.345, 7.897, 2.229, 0.002, new(0.032, 9.9)), new(0.469, 4.313, 0.052, 0.995, new(0.0186, 40.3))),
        _ => new(new(0.415, 3.94, 1.987, 0.001, new(0.0181, 16.8)), new(0.406, 0.001, 0.056, 1.08, new(0.0195, 33.2))),
    };
}

/// <summary>What a coefficient costs.</summary>
/// <param name="Knee">The square, in steps, at which half of the coefficients are kept.</param>
/// <param name="BlockKnee">The same for a block's norm.</param>
/// <param name="Bits">The bits of a small coefficient that is kept.</param>
/// <param name="ZeroBits">The bits of any coefficient in a block that is kept.</param>
/// <param name="Bend">A factor that depends on the step.</param>
internal readonly record struct SizeCurve(double Knee, double BlockKnee, double Bits, double ZeroBits, Bend Bend);

/// <summary>What error a coefficient leaves.</summary>
/// <param name="Knee">The square, in steps, at which half of the coefficients are kept.</param>
/// <param name="BlockKnee">The same for a block's norm.</param>
/// <param name="Level">The squared error of one that is kept.</param>
/// <param name="Gain">From the coefficients' error to the picture's.</param>
/// <param name="Bend">A factor that depends on the step.</param>
internal readonly record struct ErrorCurve(double Knee, double BlockKnee, double Level, double Gain, Bend Bend);

/// <summary>The models do best at middling steps. This factor rises from 1 on both sides of those.</summary>
internal readonly record struct Bend(double Strength, double BestStep)
{
    public double At(float step)
    {
        double octaves = PortableMath.Log2(step / (float)BestStep), square = octaves * octaves;
        return 1 + (Strength * square / (1 + (square / 16)));
    }
}
