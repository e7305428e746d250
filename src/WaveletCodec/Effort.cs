namespace WaveletCodec;

/// <summary>The trade between size and time, for both encoding and decoding.</summary>
public enum Effort
{
    /// <summary>Adaptive contexts with no trained weights.</summary>
    Fast,

    /// <summary>A small network and trellis-coded quantization.</summary>
    Balanced,

    /// <summary>A larger network, a longer trellis search and a restoration filter.</summary>
    Best,
}
