using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Entropy;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling;

/// <summary>
/// Codes the parts of a tile in the order of the format's section 5, with an entropy coder of its own. A writer takes each part
/// from the planes that it is handed, and a reader fills those. Each thread has its own.
/// </summary>
internal interface ITileModel
{
    /// <summary>Where a coded band's best reconstruction lies.</summary>
    PlaneKind Result { get; }

    /// <summary>The step of the current tile's detail bands over the file's.</summary>
    float StepFactor { get; }

    void CodeStepMap(StepMap map);

    /// <summary>Codes the colour axes of a group of three. A reader ignores the argument.</summary>
    Matrix3 CodeAxes(ReadOnlySpan<sbyte> axes);

    /// <summary>Starts a group of channels with its lowpass bands.</summary>
    void CodeLowpass(TileLevel lowpass, int channels);

    /// <summary>Quantizes and codes a level's bands, which come cleared. A reader leaves them so from where its bytes run out.</summary>
    void CodeLevel(TileLevel level, int channels, int layer);
}

/// <summary>The encoder's side of a model.</summary>
internal interface ITileWriter : ITileModel
{
    /// <summary>Whether the tile has passed the bytes that it may take, and is left unfinished.</summary>
    bool IsTooLong { get; }

    void Begin(int layers, long mostBytes);

    TileChunks Finish();
}

/// <summary>The decoder's side of a model.</summary>
internal interface ITileReader : ITileModel
{
    /// <summary>Starts a tile. It may have fewer chunks than layers; the rest count as zero.</summary>
    void Begin(TileChunks chunks);
}
