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
    void CodeStepMap(StepMap map);

    /// <summary>Codes the colour axes of a group of three. A reader ignores the argument.</summary>
    Matrix3 CodeAxes(ReadOnlySpan<sbyte> axes);

    /// <summary>Starts a group of channels with its lowpass bands.</summary>
    void CodeLowpass(TileLevel lowpass, int channels);

    /// <summary>Codes the group's next level, as far as a reader has bytes. Returns the squared error in the file's steps, if the task is measured.</summary>
    double CodeLevel(LevelTask task);
}

/// <summary>The encoder's side of a model.</summary>
internal interface ITileWriter : ITileModel
{
    void Begin();

    TileChunks Finish();
}

/// <summary>The decoder's side of a model.</summary>
internal interface ITileReader : ITileModel
{
    /// <summary>Starts a tile. The layers that are missing or not wanted count as zero.</summary>
    void Begin(TileChunks chunks, int wantedLayers);
}
