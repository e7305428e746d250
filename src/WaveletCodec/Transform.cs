namespace WaveletCodec;

/// <summary>How an image is split into scales.</summary>
public enum Transform
{
    /// <summary>The separable two-dimensional wavelet transform.</summary>
    Wavelet,

    /// <summary>
    /// Burt and Adelson's Laplacian pyramid, as a baseline for experiments. It is lossy only, always uses the coder of
    /// <see cref="Effort.Fast"/>, and holds the whole image in memory.
    /// </summary>
    Pyramid,
}
