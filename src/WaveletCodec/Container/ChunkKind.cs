namespace WaveletCodec.Container;

/// <summary>What a tile's chunk holds, in the order in which the kinds follow each other in a file (format, section 3).</summary>
internal enum ChunkKind
{
    /// <summary>The places of samples that the wavelet's picture lacks.</summary>
    Missing,

    Wavelet,

    Predicted,

    Graphics,
}
