namespace WaveletCodec.Signals;

/// <summary>The iterated filters of Vetterli and Herley's equation (3), and the functions that they approach.</summary>
public static class Cascade
{
    private const int MaxStages = 16;

    /// <summary>The taps of H(z) H(z²) H(z⁴)..., with one factor for each of 0 to 16 stages.</summary>
    public static double[] IteratedLowpass(ReadOnlySpan<double> lowpass, int stages)
    {
        Argument.InRange(stages, 0, MaxStages);
        FilterArgument.Check(lowpass);
        double[] iterated = [1];
        for (int stage = 0; stage < stages; stage++)
        {
            iterated = AddStage(iterated, lowpass, 1 << stage);
        }

        return iterated;
    }

    /// <summary>The scaling function of a lowpass that sums to √2, at 2^<paramref name="stages"/> points for each unit of time.</summary>
    public static double[] ScalingFunction(ReadOnlySpan<double> lowpass, int stages) => WaveletFunction(lowpass, lowpass, stages);

    /// <summary>The wavelet of one side of a bank, at 2^<paramref name="stages"/> points for each unit of time.</summary>
    public static double[] WaveletFunction(ReadOnlySpan<double> lowpass, ReadOnlySpan<double> highpass, int stages)
    {
        Argument.InRange(stages, 1, MaxStages);
        FilterArgument.Check(highpass);
        return Taps.Scale(AddStage(IteratedLowpass(lowpass, stages - 1), highpass, 1 << (stages - 1)), Math.Pow(2, stages / 2.0));
    }

    /// <summary>Multiplies by a filter whose taps stand <paramref name="spacing"/> apart.</summary>
    internal static double[] AddStage(double[] iterated, ReadOnlySpan<double> filter, int spacing)
    {
        var product = new double[iterated.Length + ((filter.Length - 1) * spacing)];
        for (int tap = 0; tap < filter.Length; tap++)
        {
            Taps.AddMultiple(product.AsSpan(tap * spacing), iterated, filter[tap]);
        }

        return product;
    }
}
