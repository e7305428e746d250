using WaveletCodec.Entropy;
using WaveletCodec.Tiles;

namespace WaveletCodec.Modeling;

/// <summary>Quantizes and codes the detail bands of a tile, one after another. Each thread has its own.</summary>
internal interface IBandCoder
{
    /// <summary>Where a coded band's best reconstruction lies.</summary>
    Content Result { get; }

    /// <summary>Its step over the file's.</summary>
    float StepFactor { get; }

    bool NeedsLowpass { get; }

    /// <summary>Forgets what was learnt from the bands so far.</summary>
    void Reset();

    /// <summary>In an encoder, chooses the active blocks, and the quantized values unless those wait for their contexts.</summary>
    void Prepare<T>(Band band)
        where T : struct, IFloats<T>;

    /// <summary>Codes the coefficients of the active blocks, or those before the row in which a cut chunk runs out.</summary>
    void Code<TCoder, T>(ref TCoder coder, Band band)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>;
}
