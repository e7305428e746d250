namespace WaveletCodec;

/// <summary>Where a lossy encode spends its bits.</summary>
public enum Tune
{
    /// <summary>For the least squared error.</summary>
    Psnr,

    /// <summary>For the eye: finer steps in calm areas and coarse levels, and little for fine colour, at a cost in PSNR.</summary>
    Visual,

    /// <summary>
    /// <see cref="Visual"/> for ordinary pictures, which are RGB of up to 16 bits and grey of up to 8, and <see cref="Psnr"/> for other
    /// samples, which are mostly measurements.
    /// </summary>
    Automatic,
}
