using WaveletCodec.Color;
using WaveletCodec.Metrics;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Perception;

/// <summary>Makes an encoder's choices for a lossy tile, for the eye or else for the least squared error. Each thread has its own.</summary>
internal sealed class TileTuner
{
    private readonly Coefficients source;
    private readonly PixelLayout layout;
    private readonly VisualWeights? pictureWeights;
    private readonly Overview? overview;
    private readonly Sensitivity? sensitivity;
    private readonly LostLight? light;

    /// <param name="arena">Working memory.</param>
    /// <param name="source">The coefficients. A step map needs their overview.</param>
    /// <param name="layout">The image's channels and range.</param>
    /// <param name="largestTile">The first tile's area.</param>
    /// <param name="steps">The bands' steps.</param>
    /// <param name="weights">The visual tune, or null for squared error.</param>
    public TileTuner(Arena arena, Coefficients source, PixelLayout layout, Region largestTile, StepSizes steps, VisualWeights? weights)
    {
        (this.source, this.layout, pictureWeights) = (source, layout, Ssimulacra2.IsPicture(layout) ? weights : null);
        if (weights is not null && source.Overview is not null)
        {
            Region largest = largestTile.Shrink(Overview.Level);
            overview = new Overview(arena, source, layout, largestTile.Width);
            sensitivity = new Sensitivity(arena, overview, weights, largest);
            light = pictureWeights is null ? null : new LostLight(arena, overview, source, steps, weights, largest);
        }
    }

    /// <summary>Fills the tile's step map, and gives the colour axes of each group that has any.</summary>
    public sbyte[]?[] Choose(Region tile, StepMap? map)
    {
        overview?.Tile = tile;
        if (map is not null)
        {
            sensitivity?.Fill(map);
        }

        return Array.ConvertAll(ChannelGroup.Of(layout), group => group.Count == 3 ? Axes(tile, group) : null);
    }

    /// <summary>For the eye, changes the coefficients of the tile last chosen for, so that it keeps its light at these steps.</summary>
    public void KeepLight(StepMap? map, sbyte[]? axes)
    {
        if (map is not null)
        {
            light?.GiveBack(map, axes is null ? Matrix3.Identity : ColorRotation.ToMatrix(axes));
        }
    }

    private sbyte[] Axes(Region tile, ChannelGroup group) => pictureWeights is null
        ? ColorRotation.ChooseAxes(source, tile, group.First, layout.Range)
        : VisualAxes.Choose(ColorRotation.Covariance(source, tile, group.First, layout.Range).Matrix, overview, pictureWeights);
}
