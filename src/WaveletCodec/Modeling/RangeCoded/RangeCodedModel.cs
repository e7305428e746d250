using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Adaptive;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling.RangeCoded;

/// <summary>Models 0 to 2, which have a range coder for each layer. One definition serves both directions.</summary>
internal abstract class RangeCodedModel<TCoder, T>(Arena arena, Decomposition shape, Region largestTile, Layering layering, bool isLossless, LearnedBandCoder? learned) : ITileModel
    where TCoder : struct, IRangeCoder
    where T : struct, IFloats<T>
{
    private readonly LocalLowpass localLowpass = new(arena, shape, largestTile);
    private readonly LevelBands bands = new(arena, shape, largestTile);
    private readonly GridCoder grids = new(arena);
    private readonly BlockFlags blockFlags = new();
    private readonly AdaptiveBandCoder adaptive = new(arena, isLossless);

    // The learned model, if the current tile uses it.
    private LearnedBandCoder? chosen;

    protected TCoder[] Layers { get; private set; } = [];

    public void CodeStepMap(StepMap map)
    {
        if (HasData(0))
        {
            grids.Code<TCoder, T, StepMap>(ref Layers[0], map);
        }
    }

    public Matrix3 CodeAxes(ReadOnlySpan<sbyte> axes) => HasData(0) ? ColorRotation.Code(ref Layers[0], axes) : Matrix3.Identity;

    public void CodeLowpass(TileLevel lowpass, int channels)
    {
        blockFlags.Reset();
        if (chosen is null)
        {
            adaptive.Reset();
        }

        for (int channel = 0; channel < channels && HasData(0); channel++)
        {
            grids.Code<TCoder, T, LowpassGrid>(ref Layers[0], new LowpassGrid(lowpass.Bands[channel, 0], TCoder.IsEncoder));
            if (chosen is not null)
            {
                localLowpass.Start(lowpass.Bands[channel, 0]);
            }
        }
    }

    public double CodeLevel(LevelTask task)
    {
        (int channels, int layer, float stepFactor) = (task.Group.Count, layering.Of(task.Level), chosen?.StepFactor ?? 1);
        TileLevel level = bands.Start(task, stepFactor);
        for (int channel = 0; chosen is not null && channel < channels && HasData(layer); channel++)
        {
            localLowpass.Prepare<T>(level, channel);
        }

        foreach (Band band in level.Of(channels))
        {
            if (HasData(layer))
            {
                CodeBand(ref Layers[layer], band);
            }
        }

        return bands.Finish(task, level, chosen?.Result ?? PlaneKind.Quantized, stepFactor);
    }

    /// <summary>Starts a tile with the bit that says whether it uses the file's learned model.</summary>
    protected void Begin(TCoder[] layers, bool isLearned)
    {
        Layers = layers;
        chosen = learned is not null && HasData(0) && layers[0].Bits(1, isLearned ? 1 : 0) == 1 ? learned : null;
    }

    protected abstract bool HasData(int layer);

    private void CodeBand(ref TCoder coder, Band band)
    {
        if (chosen is null)
        {
            adaptive.Code<TCoder, T>(ref coder, blockFlags, band);
        }
        else
        {
            chosen.Code<TCoder, T>(ref coder, blockFlags, band);
        }
    }
}
