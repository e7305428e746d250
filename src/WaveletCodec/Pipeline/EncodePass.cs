using WaveletCodec.Color;
using WaveletCodec.Container;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Quantization;
using WaveletCodec.Restoration;
using WaveletCodec.Tiles;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline;

/// <summary>The way from coefficients to chunks, at one step size. It measures its error if the analysis keeps the source for that.</summary>
internal sealed class EncodePass : IDisposable
{
    private readonly Arena arena = new();
    private readonly Header header;
    private readonly ImageAnalysis analysis;
    private readonly Workers workers;
    private readonly SearchChoices? choices;
    private readonly PerWorker<TileCoder> coders;
    private ChunkStore? chunks;
    private ErrorMeter? meter;
    private int? strength;
    private bool isStrengthAssumed;

    public EncodePass(Header header, ImageAnalysis analysis, Workers workers, SearchChoices? choices = null)
    {
        (this.header, this.analysis, this.workers, this.choices) = (header, analysis, workers, choices);
        (chunks, strength) = (new ChunkStore(header.Tiles), header.MayBeRestored ? choices?.Strength : 0);
        LearnedModel? model = LearnedModel.Shipped(header.Effort, header.IsLossless);
        coders = new(workers, () => new TileCoder(arena, header, analysis.Shape, model));
    }

    /// <summary>Once the chunks are longer than this, the pass hurries to its end. Its file is then good for nothing but being too long.</summary>
    public long MostBytes { get; init; } = long.MaxValue;

    /// <summary>The squared error of a measured pass, over all samples.</summary>
    public double Error => meter?.Total ?? 0;

    /// <summary>A tile's job with the encoder's choices of colour axes and steps.</summary>
    public static TileJob Job(Header header, ImageAnalysis analysis, int tile)
    {
        TileJob job = analysis.Job(tile);
        var axes = new sbyte[header.Layout.Channels][];
        return job with
        {
            Axes = channel => axes[channel] ??= ColorRotation.Fit(analysis.Coefficients, job.Area, channel, header.Layout.Range),
            ChooseSteps = map => VisualTuning.ChooseSteps(map, analysis.Coefficients, job.Area, header.Layout),
        };
    }

    public void CodeTiles(int first, int end)
    {
        workers.ForEach(end - first, (item, worker) =>
        {
            int tile = first + item;
            TileJob job = Job(header, analysis, tile) with { MostBytes = MostBytes - chunks!.Spool.Length };
            bool isLearned = TileEncoder.Encode(coders[worker], header, job, tile, chunks, choices?.IsLearned(tile));
            choices?.Record(tile, isLearned);
        });
        if (analysis.Source is not null)
        {
            // The trial needs all tiles, and the meter cannot wait for more than a row of them.
            isStrengthAssumed |= strength is null && header.Tiles.Rows > 1;
            strength ??= isStrengthAssumed ? Restorer.FullStrength : TryRestoration(analysis.Decoded);
            meter ??= new ErrorMeter(arena, header with { Restoration = strength.Value }, analysis, workers);
            meter.Advance(header.Tiles.Area(end - 1).Bottom);
        }
    }

    /// <summary>Hands over the chunks, once every tile is coded.</summary>
    public CodedImage Finish(ImageMetadata metadata)
    {
        arena.Dispose();
        var image = new CodedImage(header with { Restoration = strength ??= TryRestoration() }, metadata, chunks!);
        choices?.Strength = isStrengthAssumed && TryRestoration() is var better && !RestorationTrial.IsAboutFull(better) ? better : strength;
        chunks = null;
        return image;
    }

    public void Dispose()
    {
        chunks?.Dispose();
        arena.Dispose();
    }

    private int TryRestoration(Coefficients? decoded = null) => analysis.Patches!.BestStrength(header, workers, (memory, plan) => decoded is null
        ? new SynthesisStage(memory, plan, chunks!, new Workers(1), plan.Windows[0].Height)
        : new Synthesizer(memory, decoded, 0, new Workers(1), plan.Windows[0].Height, plan.Windows));
}
