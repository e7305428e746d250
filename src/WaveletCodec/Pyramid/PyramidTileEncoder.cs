using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Color;

namespace WaveletCodec.Pyramid;

/// <summary>Closes the pyramid's loop: a level's difference is made only once the coarser levels are quantized.</summary>
internal sealed class PyramidTileEncoder(WaveletCoding coding, TileBands bands, TileModels models, LaplacianPyramid pyramid)
    : TileEncoder(coding, bands, models, pyramid.Output, new TileOutput(pyramid.Decoded))
{
    protected override void Prepare(int level, ChannelGroup group)
    {
        for (int channel = 0; channel < group.Count; channel++)
        {
            pyramid.Subtract(level, group.First + channel);
        }
    }
}
