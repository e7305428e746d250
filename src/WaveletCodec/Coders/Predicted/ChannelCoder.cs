using WaveletCodec.Coders.Predicted.Levels;
using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Coders.Predicted.Symbols;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted;

/// <summary>Codes one channel of a tile, a diagonal at a time. The encoder takes the same steps as the decoder, so that they cannot drift apart.</summary>
internal sealed unsafe class ChannelCoder
{
    private readonly ChannelLevels channel;
    private readonly ILaneCoder coder;
    private readonly LinearPredictor predictor;
    private readonly ColorMemory? memory;
    private readonly LevelCoder levelCoder;

    // The flags of the current diagonal's gaps, by row, or null if it has none.
    private int* gaps;

    /// <param name="arena">Where its memory lives.</param>
    /// <param name="coder">Either end of the chunk.</param>
    /// <param name="channel">The samples, as levels.</param>
    /// <param name="model">How to predict them.</param>
    /// <param name="before">Up to two channels that are ahead of this one, nearest first.</param>
    public ChannelCoder(Arena arena, ILaneCoder coder, ChannelLevels channel, PixelModel model, ChannelCoder[] before)
    {
        (this.channel, this.coder, Planes, ChannelsBefore) = (channel, coder, new ChannelPlanes(arena, channel.Height), before.Length);
        ChannelPlanes[] planes = [Planes, .. before.Select(other => other.Planes)];
        predictor = new(arena, planes, model.Fitting, channel.Width, channel.Height, channel.Top);
        Predictions = arena.Allocate<float>(channel.Height + DiagonalPlane.Overrun);
        Distributions = new(arena, channel.Top, channel.Bound);
        if (model.Features is null)
        {
            Formula = new(arena, model.Formulas[before.Length], planes, Predictions, Distributions.Step);
            Distributions.FixShape(Formula.Shape);
        }
        else
        {
            Network = new(arena, model.Networks[before.Length], model.FeaturesWith(before.Length), planes, Predictions, (channel.Top, Distributions.Step));
        }

        levelCoder = new(arena, coder, Distributions);
        bool hasFewColors = before is [{ ChannelsBefore: < PixelModel.MostBack }, ..] && before.Append(this).All(other => other.channel.Top <= ColorMemory.HighestTop);
        memory = model.RemembersColors && hasFewColors ? new(arena, Distributions, planes[1..], channel.Width * channel.Height) : null;
    }

    /// <summary>Is shown each run of an encoder before its levels are coded. The trainer takes its examples from there.</summary>
    public Action<ChannelCoder, Diagonal>? Watcher { get; init; }

    public int ChannelsBefore { get; }

    public ChannelPlanes Planes { get; }

    /// <summary>The linear predictions of the current diagonal, by row.</summary>
    public float* Predictions { get; }

    /// <summary>What shapes the distributions. A model has this or a <see cref="Formula"/>.</summary>
    public PixelNetwork? Network { get; }

    public WidthFormula? Formula { get; }

    public RunDistributions Distributions { get; }

    /// <summary>Codes the next diagonal. Those past the tile are empty, and only fill the border for later channels.</summary>
    public void Code<T>(int index)
        where T : struct, IFloats<T>
    {
        var diagonal = Diagonal.At(index, channel.Width, channel.Height);
        float* levels = Planes.Levels[index];
        gaps = channel.Gaps?.Aim(diagonal) == true ? channel.Gaps.Flags : null;
        predictor.Predict<T>(diagonal, Predictions);
        Planes.MeasureScales<T>(diagonal, Distributions.Step);
        if (coder is LaneEncoder)
        {
            channel.Load<T>(diagonal, levels);
        }

        for (int first = diagonal.First; first < diagonal.End; first += PixelNetwork.Run)
        {
            CodeRun<T>(diagonal.Within(first, first + PixelNetwork.Run));
        }

        MeasureErrors<T>(diagonal);
        Planes.Levels.Extend(diagonal);
        Planes.Errors.Extend(diagonal);
        channel.Finish<T>(diagonal, levels, gaps, coder);
        predictor.Learn<T>(diagonal);
    }

    private void CodeRun<T>(Diagonal run)
        where T : struct, IFloats<T>
    {
        if (Network is null)
        {
            Distributions.Fill<T>(Predictions + run.First, Predictions + run.First, Formula!.Evaluate<T>(run), run.Count);
        }
        else
        {
            Distributions.Fill<T>(Network.Evaluate<T>(run), Predictions + run.First, Planes.Scales[run.Index] + run.First, run.Count);
        }

        if (gaps is not null)
        {
            Distributions.Settle<T>(gaps + run.First, Predictions + run.First, run.Count);
        }

        Watcher?.Invoke(this, run);
        ColorMemory? colors = memory is { HasGivenUp: false } ? memory : null;
        colors?.Aim<T>(run);
        levelCoder.Code<T>(Planes.Levels[run.Index] + run.First, run.Count, colors);
    }

    [MethodImpl(Kernel.Hot)]
    private void MeasureErrors<T>(Diagonal diagonal)
        where T : struct, IFloats<T>
    {
        float* levels = Planes.Levels[diagonal.Index], errors = Planes.Errors[diagonal.Index], predictions = Predictions;
        for (nint row = diagonal.First; row < diagonal.End; row += T.Count)
        {
            (T.Load(levels + row) - T.Load(predictions + row)).Store(errors + row);
        }

        // A gap passes its scale on, so that the samples beyond it do not come as a surprise.
        for (nint row = diagonal.First; gaps is not null && row < diagonal.End; row += T.Count)
        {
            T passed = T.Load(Planes.Scales[diagonal.Index] + row) - (ChannelPlanes.LeastScale * Distributions.Step);
            T.IfLess(0f, T.Load(gaps + row), passed, T.Load(errors + row)).Store(errors + row);
        }
    }
}
