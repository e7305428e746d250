using WaveletCodec.Coders.Predicted.Levels;
using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Coders.Predicted.Symbols;
using WaveletCodec.Entropy;
using WaveletCodec.Networks;

namespace WaveletCodec.Coders.Predicted;

/// <summary>Codes one channel of a tile, a diagonal at a time. The encoder takes the same steps as the decoder, so that they cannot drift apart.</summary>
internal sealed unsafe class ChannelCoder
{
    private readonly ChannelLevels channel;
    private readonly ILaneCoder coder;
    private readonly LinearPredictor? predictor;
    private readonly DiagonalPlane guide;
    private readonly ColorMemory? memory;

    /// <param name="arena">Where its memory lives.</param>
    /// <param name="coder">Either end of the chunk.</param>
    /// <param name="channel">The samples, as levels.</param>
    /// <param name="model">How to predict them.</param>
    /// <param name="before">Up to two channels that are ahead of this one, nearest first.</param>
    public ChannelCoder(Arena arena, ILaneCoder coder, ChannelLevels channel, PixelModel model, ChannelCoder[] before)
    {
        (this.channel, this.coder, Planes, ChannelsBefore) = (channel, coder, new ChannelPlanes(arena, channel.Height), before.Length);
        ChannelPlanes[] planes = [Planes, .. before.Select(other => other.Planes)];
        predictor = model.Fitting is null ? null : new(arena, planes, model.Fitting, channel.Width, channel.Height, channel.Top);
        guide = predictor is null ? new(arena, channel.Height) : default;
        Predictions = arena.Allocate<float>(channel.Height + DiagonalPlane.Overrun);
        Distributions = new(arena, channel.Top, channel.Bound);
        if (model.Features is null)
        {
            NetworkLayer layer = model.Networks[before.Length][0];
            Formula = new(arena, layer, planes, Predictions, Distributions.Step);
            Distributions.FixShapes(layer[-1, 2], layer[-1, 3]);
        }
        else
        {
            Network = new(arena, model.Networks[before.Length], model.FeaturesWith(before.Length), planes, guide, Predictions, (channel.Top, Distributions.Step));
        }

        Levels = new(arena, coder, Distributions);
        bool hasFewColors = before.Length > 0 && before.Append(this).All(other => other.channel.Top <= ColorMemory.HighestTop);
        memory = model.RemembersColors && hasFewColors ? new(arena, coder, Distributions, planes[1..]) : null;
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

    private LevelCoder Levels { get; }

    /// <summary>Codes the next diagonal. Those past the tile are empty, and only fill the border for later channels.</summary>
    public void Code<T>(int index)
        where T : struct, IFloats<T>
    {
        var diagonal = Diagonal.At(index, channel.Width, channel.Height);
        float* levels = Planes.Levels[index];
        Predict<T>(diagonal);
        Planes.MeasureScales<T>(diagonal, Distributions.Step);
        if (coder is LaneEncoder)
        {
            channel.Load(diagonal, levels);
        }

        for (int first = diagonal.First; first < diagonal.End; first += PixelNetwork.Run)
        {
            CodeRun<T>(diagonal.Within(first, first + PixelNetwork.Run));
        }

        MeasureErrors<T>(diagonal);
        Planes.Levels.Extend(diagonal);
        Planes.Errors.Extend(diagonal);
        channel.Finish(diagonal, levels, coder);
        predictor?.Learn<T>(diagonal);
    }

    private void Predict<T>(Diagonal diagonal)
        where T : struct, IFloats<T>
    {
        if (predictor is not null)
        {
            predictor.Predict<T>(diagonal, Predictions);
            return;
        }

        for (int index = diagonal.Index == 0 ? 0 : diagonal.Index + Diagonal.Lead; index <= diagonal.Index + Diagonal.Lead; index++)
        {
            var ahead = Diagonal.At(index, channel.Width, channel.Height);
            channel.LoadGuide(ahead, guide[index]);
            guide.Extend(ahead);
        }

        new Span<float>(guide[diagonal.Index] + diagonal.First, diagonal.Count).CopyTo(new(Predictions + diagonal.First, diagonal.Count));
    }

    private void CodeRun<T>(Diagonal run)
        where T : struct, IFloats<T>
    {
        if (Network is null)
        {
            Distributions.Fill<T>(Predictions + run.First, Formula!.Evaluate<T>(run), run.Count);
        }
        else
        {
            Distributions.Fill<T>(Network.Evaluate<T>(run), Predictions + run.First, Planes.Scales[run.Index] + run.First, run.Count);
        }

        for (int row = run.First; channel.Gaps is { } gaps && row < run.End; row++)
        {
            if (gaps.Has(run.Index - (Diagonal.Slant * row), row))
            {
                Distributions.Settle(row - run.First, MathF.Floor(Predictions[row] + 0.5f));
            }
        }

        Watcher?.Invoke(this, run);
        ColorMemory? colors = memory is { HasGivenUp: false } ? memory : null;
        colors?.Aim(run);
        Levels.Code<T>(Planes.Levels[run.Index] + run.First, run.Count, colors);
    }

    [MethodImpl(Kernel.Hot)]
    private void MeasureErrors<T>(Diagonal diagonal)
        where T : struct, IFloats<T>
    {
        float* levels = Planes.Levels[diagonal.Index], errors = Planes.Errors[diagonal.Index];
        for (nint row = diagonal.First; row < diagonal.End; row += T.Count)
        {
            (T.Load(levels + row) - T.Load(Predictions + row)).Store(errors + row);
        }

        // A gap passes its scale on, so that the samples beyond it do not come as a surprise.
        for (int row = diagonal.First; channel.Gaps is { } gaps && row < diagonal.End; row++)
        {
            if (gaps.Has(diagonal.Index - (Diagonal.Slant * row), row))
            {
                errors[row] = Planes.Scales[diagonal.Index][row] - (ChannelPlanes.LeastScale * Distributions.Step);
            }
        }
    }
}
