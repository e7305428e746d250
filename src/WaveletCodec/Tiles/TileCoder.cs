using WaveletCodec.Color;
using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling;
using WaveletCodec.Modeling.Adaptive;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Tiles;

/// <summary>
/// The order of everything in a tile, for encoder and decoder alike: group by group, the colour axes, the lowpass band,
/// and then each level from the coarsest, by channel, band, row and parity. Each thread has its own.
/// </summary>
internal sealed unsafe class TileCoder
{
    private readonly Header header;
    private readonly StepSizes steps;
    private readonly TileLevel lowpass;
    private readonly TileLevel?[] levels;
    private readonly Func<int, TileLevel> createLevel;
    private readonly TileTransfer transfer;
    private readonly LocalLowpass localLowpass;
    private readonly PredictiveCoder predictive;
    private readonly BlockFlags blockFlags = new();
    private readonly StepMap? stepMap;
    private readonly IBandCoder adaptive;
    private readonly IBandCoder? learned;

    public TileCoder(Arena arena, Header header, Decomposition shape, LearnedModel? model, CoefficientObserver? observer = null)
    {
        Region largest = header.Tiles.Area(0);
        int channels = ChannelGroup.Of(header.Layout)[0].Count;
        (this.header, steps, predictive) = (header, new StepSizes(header, shape), new PredictiveCoder(arena));
        lowpass = new TileLevel(arena, shape, largest, header.Levels, channels, isLowpass: true);
        (levels, createLevel) = (new TileLevel?[header.Levels + 1], level => new TileLevel(arena, shape, largest, level, channels));
        (transfer, localLowpass) = (new TileTransfer(arena, largest.Width), new LocalLowpass(arena, shape, largest));
        stepMap = header.HasStepMap ? new StepMap(arena, largest.Width, largest.Height) : null;
        adaptive = new AdaptiveBandCoder(arena, header.IsLossless);
        learned = model is null ? null : new LearnedBandCoder(arena, model, header.RelativeStep, largest.Width) { Observer = observer };
    }

    /// <summary>The latest encoded tile's squared error in its detail bands, in the file's steps. Measured only where there is a choice of model.</summary>
    public double Error { get; private set; }

    /// <summary>Codes a tile. A decoder may have fewer layers than the tile does; the rest count as zero.</summary>
    public void Code<TCoder>(TileJob job, Span<TCoder> layers)
        where TCoder : struct, IRangeCoder => Kernel.Run(new Entry<TCoder>(this, job, layers));

    private void Code<TCoder, T>(TileJob job, Span<TCoder> layers)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        IBandCoder model = learned is not null && HasData(layers, 0) && layers[0].Bits(1, job.IsLearned ? 1 : 0) == 1 ? learned : adaptive;
        Error = 0;
        stepMap?.Reset(job.Area);
        if (stepMap is not null && HasData(layers, 0))
        {
            job.ChooseSteps?.Invoke(stepMap);
            predictive.Code<TCoder, T, StepMap>(ref layers[0], stepMap);
        }

        foreach (ChannelGroup group in ChannelGroup.Of(header.Layout))
        {
            bool hasAxes = group.Count == 3 && !header.IsLossless && HasData(layers, 0);
            Matrix3 axes = hasAxes ? ColorRotation.Code(ref layers[0], job.Axes is null ? ColorRotation.Opponent : job.Axes(group.First)) : Matrix3.Identity;
            var context = new GroupContext(job, group, axes, model);
            model.Reset();
            blockFlags.Reset();
            CodeLowpass<TCoder, T>(context, layers);
            for (int level = header.Levels; level > LevelsLeftOut(job) && !IsTooLong(job, layers); level--)
            {
                CodeLevel<TCoder, T>(context, layers, level);
            }
        }
    }

    private static bool HasData<TCoder>(Span<TCoder> layers, int layer)
        where TCoder : struct, IRangeCoder => layer < layers.Length && !layers[layer].IsExhausted;

    private static bool IsTooLong<TCoder>(TileJob job, Span<TCoder> layers)
        where TCoder : struct, IRangeCoder
    {
        long written = 0;
        foreach (ref TCoder layer in layers)
        {
            written += layer.Written;
        }

        return written > job.MostBytes;
    }

    // Groups follow each other in a chunk, so the levels that share layer 0 are all decoded, wanted or not.
    private int LevelsLeftOut(TileJob job) => Math.Min(job.Reduce, header.Tiles.Layers - 1);

    private void CodeLowpass<TCoder, T>(GroupContext context, Span<TCoder> layers)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        var (job, group, axes, model) = context;
        lowpass.MoveTo(job.Area);
        lowpass.Planes.Clear(Content.Quantized);
        foreach (Band band in lowpass.Bands)
        {
            band.Step = steps.Lowpass(band.Channel);
        }

        if (job.Source is not null)
        {
            TileTransfer.Import(job.Source, lowpass, group, axes);
        }

        for (int channel = 0; channel < group.Count && HasData(layers, 0); channel++)
        {
            var grid = new LowpassGrid(lowpass.Bands[channel, 0], isEncoder: job.Source is not null);
            predictive.Code<TCoder, T, LowpassGrid>(ref layers[0], grid);
            if (model.NeedsLowpass)
            {
                localLowpass.Start(lowpass.Bands[channel, 0]);
            }
        }

        if (job.Target is not null)
        {
            transfer.Export(Content.Quantized, lowpass, group, axes, job.Target);
        }
    }

    private void CodeLevel<TCoder, T>(GroupContext context, Span<TCoder> layers, int number)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        var (job, group, axes, model) = context;
        TileLevel level = StartLevel(context, number);
        int layer = header.Tiles.LayerOf(number);
        for (int channel = 0; channel < group.Count && HasData(layers, layer); channel++)
        {
            Inherit<T>(context, level, channel);
        }

        for (int index = 0; index < group.Count * level.BandCount && HasData(layers, layer) && !IsTooLong(job, layers); index++)
        {
            Band band = level.Bands[index / level.BandCount, index % level.BandCount];
            if (job.Source is not null)
            {
                stepMap?.Apply(band, band.Exact, level.Halvings, -1);
            }

            CodeBand<TCoder, T>(ref layers[layer], model, band);
            if (job.Source is not null && learned is not null && !header.IsLossless)
            {
                Error += SquaredDistance.Of(band.Exact, band.Plane(model.Result), band.Height * band.Planes.Stride) * model.StepFactor * model.StepFactor;
            }
        }

        PassDown(context, level);
    }

    private TileLevel StartLevel(GroupContext context, int number)
    {
        var (job, group, axes, model) = context;
        TileLevel level = Level(number, job.Area);
        foreach (Band band in level.Bands)
        {
            band.Step = steps.Detail(number, band.Channel, band.Index, model.StepFactor);
            band.Clear();
        }

        for (int channel = 0; job.CloseLoop is not null && channel < group.Count; channel++)
        {
            job.CloseLoop(number, group.First + channel);
        }

        if (job.Source is not null)
        {
            TileTransfer.Import(job.Source, level, group, axes);
        }

        return level;
    }

    private void Inherit<T>(GroupContext context, TileLevel level, int channel)
        where T : struct, IFloats<T>
    {
        if (context.Model.NeedsLowpass)
        {
            if (level.Level < header.Levels)
            {
                localLowpass.Descend(context.Job.Area, level, channel);
            }

            localLowpass.Differentiate<T>(context.Job.Area, level, channel);
        }
    }

    private void CodeBand<TCoder, T>(ref TCoder coder, IBandCoder model, Band band)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        if (TCoder.IsEncoder)
        {
            model.Prepare<T>(band);
        }

        blockFlags.Code<TCoder, T>(ref coder, band);
        model.Code<TCoder, T>(ref coder, band);
    }

    // The next finer level takes this one's bands as its parents, and the target takes their reconstruction.
    private void PassDown(GroupContext context, TileLevel level)
    {
        var (job, group, axes, model) = context;
        TileLevel? finer = level.Level > LevelsLeftOut(job) + 1 ? Level(level.Level - 1, job.Area) : null;
        for (int index = 0; index < group.Count * level.BandCount; index++)
        {
            Band band = level.Bands[index / level.BandCount, index % level.BandCount];
            if (finer is not null)
            {
                band.CopyTo(finer.Bands[band.Channel, band.Index].Parent);
            }

            if (job.Target is not null)
            {
                stepMap?.Apply(band, band.Plane(model.Result), level.Halvings, 1);
            }
        }

        if (job.Finest is not null && level.Level == 1)
        {
            job.Finest.Pack(model.Result, level, group, axes);
        }
        else if (job.Target is not null && level.Level > job.Reduce)
        {
            transfer.Export(model.Result, level, group, axes, job.Target);
        }
    }

    private TileLevel Level(int number, Region area)
    {
        TileLevel level = levels[number] ??= createLevel(number);
        level.MoveTo(area);
        return level;
    }

    private sealed record GroupContext(TileJob Job, ChannelGroup Group, Matrix3 Axes, IBandCoder Model);

    internal readonly ref struct Entry<TCoder>(TileCoder coder, TileJob job, Span<TCoder> layers) : IKernel
        where TCoder : struct, IRangeCoder
    {
        private readonly Span<TCoder> layers = layers;

        public void Run<T>()
            where T : struct, IFloats<T> => coder.Code<TCoder, T>(job, layers);
    }
}
