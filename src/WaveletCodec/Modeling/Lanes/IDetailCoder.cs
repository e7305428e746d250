using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Lanes;

/// <summary>Codes the detail bands of a tile on lane coders. One definition serves both directions, and each thread has its own.</summary>
internal interface IDetailCoder
{
    /// <summary>How many bytes of a chunk pay for one lane.</summary>
    int BytesPerLane { get; }

    /// <summary>The most lanes that it can put to use.</summary>
    int MostLanes { get; }

    /// <summary>Starts a group of channels, once its lowpass bands are coded.</summary>
    void StartGroup(TileLevel lowpass, int channels);

    /// <summary>Codes the group's next level. Returns the squared error in the file's steps, if the task is measured.</summary>
    double Code(ILaneCoder coder, LevelTask task);
}
