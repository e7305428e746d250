using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Entropy;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Lanes;

/// <summary>What the models from 3 on share: a lane coder for each layer, the colour axes, the lowpass band and the step map.</summary>
/// <param name="layers">Where the parts of a tile lie.</param>
/// <param name="quads">The quad model.</param>
/// <param name="learned">The file's learned model, if it has one. Each tile says which of the two it uses.</param>
internal abstract class LaneModel(Layering layers, IDetailCoder quads, IDetailCoder? learned) : ITileModel
{
    private readonly HalvedGrid grid = new();
    private bool usesLearned;

    /// <summary>The current tile's coder.</summary>
    protected IDetailCoder Details => usesLearned ? learned! : quads;

    protected abstract bool IsEncoder { get; }

    public void CodeStepMap(StepMap map)
    {
        if (Coder(layers.FirstDetailLayer) is { } coder)
        {
            grid.Start(map, halvings: 0, IsEncoder);
            grid.CodeMeans(coder);
            grid.CopyTo(map);
        }
    }

    public Matrix3 CodeAxes(ReadOnlySpan<sbyte> axes)
    {
        if (Coder(0) is not { } coder)
        {
            return Matrix3.Identity;
        }

        bool isOwn = coder.Bits(1, axes.SequenceEqual(ColorRotation.Opponent) ? 0 : 1) == 1;
        Span<sbyte> coded = stackalloc sbyte[9];
        for (int index = 0; index < coded.Length; index++)
        {
            coded[index] = isOwn ? (sbyte)coder.Bits(8, (byte)axes[index]) : ColorRotation.Opponent[index];
        }

        return ColorRotation.ToMatrix(coded);
    }

    public void CodeLowpass(TileLevel lowpass, int channels)
    {
        for (int channel = 0; channel < channels && Coder(0) is { } coder; channel++)
        {
            var band = new LowpassGrid(lowpass.Bands[channel, 0], IsEncoder);
            grid.Start(band, layers.Halvings, IsEncoder);
            grid.CodeMeans(coder);
            for (int layer = 1; layer <= layers.Halvings; layer++)
            {
                grid.CodeDifferences(Coder(layer));
            }

            grid.CopyTo(band);
        }

        if (Coder(layers.FirstDetailLayer) is not null)
        {
            Details.StartGroup(lowpass, channels);
        }
    }

    public double CodeLevel(LevelTask task) => Coder(layers.Of(task.Level)) is { } coder ? Details.Code(coder, task) : 0;

    /// <summary>Starts a tile with the bit that says whether it uses the file's learned model.</summary>
    protected void Begin(bool isLearned) =>
        usesLearned = learned is not null && Coder(layers.FirstDetailLayer)?.Bits(1, isLearned ? 1 : 0) == 1;

    /// <summary>A layer's coder, or null if it has nothing more to give or take.</summary>
    protected abstract ILaneCoder? Coder(int layer);
}
