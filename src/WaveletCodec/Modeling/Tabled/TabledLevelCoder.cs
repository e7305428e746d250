using WaveletCodec.Bands;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Lanes;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>Models 4 and 5: quantizes and codes the levels of a tile, in either direction (format, section 15). Each thread has its own.</summary>
internal sealed unsafe class TabledLevelCoder<T> : IDetailCoder
    where T : struct, IFloats<T>
{
    // In steps. A parent below this is a zero that was moved to where the network expected the truth.
    private const float LeastParent = 0.3f;

    private const int CoarsenessBits = 4, ChanceOfFine = LaneCode.Total / 8 * 7;

    private readonly Arena arena;
    private readonly TabledModel model;
    private readonly Region largestTile;
    private readonly LevelBands bands;
    private readonly LocalLowpass localLowpass;
    private readonly BlockFlags blockFlags = new();
    private readonly RunPredictor predictor;
    private readonly TabledBandCoder bandCoder;
    private readonly ContextPlanes?[] contexts;
    private readonly int[] coarseness = new int[3];
    private TrellisSearch? search;

    public TabledLevelCoder(Arena arena, TabledModel model, Decomposition shape, Region largestTile, float relativeStep, RunObserver? observer = null)
    {
        (this.arena, this.model, this.largestTile, contexts) = (arena, model, largestTile, new ContextPlanes?[shape.Levels + 1]);
        (bands, localLowpass, predictor) = (new LevelBands(arena, shape, largestTile), new LocalLowpass(arena, shape, largestTile), new RunPredictor(arena, model, relativeStep));
        bandCoder = new TabledBandCoder(arena, model, predictor, largestTile.Width) { Observer = observer };
    }

    // A lane costs about three bytes, and the larger networks take so long that more lanes would gain little.
    public int BytesPerLane => model.IsWide ? 3000 : 750;

    // Symbols are found one by one, and the processor overlaps no more searches than this.
    public int MostLanes => 8;

    public void StartGroup(TileLevel lowpass, int channels)
    {
        blockFlags.Reset();
        foreach (Band band in lowpass.Of(channels))
        {
            localLowpass.Start(band);
        }
    }

    public double Code(ILaneCoder coder, LevelTask task)
    {
        TileLevel level = bands.Start(task, model.StepFactor);
        CodeBands(coder, level, task.Group.Count, task.Map);
        double error = LevelBands.Error(task, level, PlaneKind.Quantized, model.StepFactor);
        LevelBands.Export(task, level, PlaneKind.Quantized, model.StepFactor);
        bands.HandDown(task, level);
        return error;
    }

    private void CodeBands(ILaneCoder coder, TileLevel level, int channels, StepMap? map)
    {
        ContextPlanes planes = contexts[level.Level] ??= new ContextPlanes(arena, level, largestTile, model.IsWide);
        planes.MoveTo(level.Tile.Shrink(level.Level));
        for (int channel = 0; channel < channels; channel++)
        {
            int chosen = coder is LaneEncoder ? ChooseCoarseness(level, channel) : 0;
            coarseness[channel] = coder.Bit(ChanceOfFine, Math.Min(chosen, 1)) == 0 ? 0 : 1 + coder.Bits(CoarsenessBits, chosen - 1);
        }

        // The finest level's chroma is mostly empty, and then nothing needs its lowpass image.
        int inherited = level.Level > 1 ? Inherit(planes, level, 0, channels, map) : 0;
        foreach (Band band in level.Of(channels))
        {
            if (coder is LaneEncoder && MarkBlocks(band))
            {
                Begin(band);
                Quantize(band, planes);
            }

            blockFlags.Code<T>(coder, band, LeastParent * band.Step);
            if (band.Blocks.IsAnyActive && !coder.IsExhausted)
            {
                Begin(band);
                bandCoder.Code<T>(coder, band);
            }
        }

        foreach (Band band in level.Of(channels))
        {
            planes.Clear(band);
        }

        void Begin(Band band)
        {
            inherited = Inherit(planes, level, inherited, band.Channel == 0 ? 1 : channels, map);
            predictor.Begin(band, planes, coarseness[band.Channel]);
        }
    }

    // Contexts hold about a thousand steps. They are halved until the typical coefficient is below sixteen.
    private static int ChooseCoarseness(TileLevel level, int channel)
    {
        const int Samples = 8;
        Band band = level.Bands[channel, 0];
        float* exact = band.Exact;
        float logs = 0;
        for (int sample = 0; sample < Samples * Samples && band.Width > 0; sample++)
        {
            nint place = band.Planes.Offset(sample % Samples * band.Width / Samples, sample / Samples * band.Height / Samples);
            logs += PortableMath.Log2(Math.Abs(exact[place]) + 1);
        }

        return Math.Clamp((int)(logs / (Samples * Samples)) - 3, 0, 1 << CoarsenessBits);
    }

    // Makes active the blocks that may be worth coding, and says whether there are any.
    private bool MarkBlocks(Band band)
    {
        BlockEnergy.Mark<T>(band, model.IsLossless ? 0 : model.Search.BlockThreshold, model.IsLossless ? 0 : model.Search.LeastBlockEnergy);
        return band.Blocks.IsAnyActive;
    }

    private void Quantize(Band band, ContextPlanes planes)
    {
        if (model.Trellis is { } trellis)
        {
            (search ??= new TrellisSearch(arena, model, trellis, predictor)).Quantize<T>(band, planes);
        }
        else
        {
            int length = checked((int)(band.Height * band.Planes.Stride));
            new Span<float>(band.Exact, length).CopyTo(new Span<float>(band.Quantized, length));
        }
    }

    private int Inherit(ContextPlanes planes, TileLevel level, int first, int end, StepMap? map)
    {
        for (; first < end; first++)
        {
            planes.Inherit<T>(localLowpass.Make(level, first), level, first, (float)ContextPlanes.Unit / (1 << coarseness[first]), map);
        }

        return first;
    }
}
