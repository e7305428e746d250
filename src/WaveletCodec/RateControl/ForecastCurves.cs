namespace WaveletCodec.RateControl;

/// <summary>The fitted numbers of a <see cref="Forecast"/>, twelve for each effort.</summary>
internal readonly record struct ForecastCurves(SizeCurve Size, ErrorCurve Error)
{
    /// <summary>What the training program prints with <c>--forecast</c>.</summary>
    public static ForecastCurves Fitted(Effort effort) => effort switch
    {
        Effort.Fast => new(new(0.411, 5.52, 3.245, 0.129, new(0.005, 4.9)), new(0.338, 3.84, 0.045, 1.088, new(0.007, 21.8))),
        Effort.Balanced => new(new(0.339, 4.87, 2.195, 0, new(0.006, 15.2)), new(0.538, 2.5, 0.034, 1.085, new(0.019, 28.2))),
        _ => new(new(0.289, 5.18, 1.9, 0, new(0.01, 20)), new(0.528, 0.001, 0.017, 1.068, new(0.03, 36.8))),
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
