namespace WaveletCodec.Signals;

/// <summary>The ways to compute a <see cref="Dwt"/>, from Vetterli and Herley's section 4. They differ in speed and rounding only.</summary>
public enum DwtMethod
{
    /// <summary>The form that the benchmarks found fastest for the lengths of the filters and the signal.</summary>
    Automatic,

    /// <summary>Filters and subsamples one value at a time, as the equations are written.</summary>
    Direct,

    /// <summary>Equation (12), on the even and the odd samples, with vector instructions.</summary>
    Polyphase,

    /// <summary>Equation (12), block by block, with the four products taken in the Fourier domain.</summary>
    Fft,

    /// <summary>As <see cref="Fft"/>, but a block passes up to three stages before it leaves the Fourier domain.</summary>
    FourierStages,
}
