namespace WaveletCodec;

/// <summary>Where a lossy encode spends its bits.</summary>
public enum Tune
{
    /// <summary>For the least squared error.</summary>
    Psnr,

    /// <summary>For the eye: finer steps in smooth areas and coarse levels, at some cost in PSNR.</summary>
    Visual,
}
