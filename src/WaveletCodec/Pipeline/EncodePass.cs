using WaveletCodec.Color;
using WaveletCodec.Container;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Quantization;
using WaveletCodec.RateControl;
using WaveletCodec.Tiles;

namespace WaveletCodec.Pipeline;

/// <summary>The way from coefficients to chunks, at one step size.</summary>
internal sealed class EncodePass : IDisposable
{
    private readonly Arena arena = new();
    private readonly Header header;
    private readonly ImageAnalysis analysis;
    private readonly Workers workers;
    private readonly PerWorker<TileCoder> coders;
    private ChunkStore? chunks;

    public EncodePass(Header header, ImageAnalysis analysis, Workers workers)
    {
        (this.header, this.analysis, this.workers, chunks) = (header, analysis, workers, new ChunkStore(header.Tiles));
        LearnedModel? model = LearnedModel.Shipped(header.Effort, header.IsLossless);
        coders = new(workers, () => new TileCoder(arena, header, analysis.Shape, model));
    }

    /// <summary>In a search, the tiles' models from pass to pass.</summary>
    public ModelChoices? Models { get; init; }

    public void CodeTiles(int first, int end) => workers.ForEach(end - first, (item, worker) =>
    {
        int tile = first + item;
        bool isLearned = TileEncoder.Encode(coders[worker], header, Job(header, analysis, tile), tile, chunks!, Models?.Fixed(tile));
        Models?.Record(tile, isLearned);
    });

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

    /// <summary>Hands over the chunks, once every tile is coded.</summary>
    public CodedImage Finish(ImageMetadata metadata)
    {
        arena.Dispose();
        int Measure() => analysis.Patches?.BestStrength(header, chunks!, workers) ?? 0;
        var image = new CodedImage(header with { Restoration = Models?.Strength(Measure) ?? Measure() }, metadata, chunks!);
        chunks = null;
        return image;
    }

    public void Dispose()
    {
        chunks?.Dispose();
        arena.Dispose();
    }
}
