using WaveletCodec.Entropy;
using WaveletCodec.Modeling;
using WaveletCodec.Modeling.Lanes;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Modeling.Quads;
using WaveletCodec.Modeling.RangeCoded;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>Makes one thread's writers and reader for a picture's model, on the widest vectors that the processor has.</summary>
internal sealed class TileModels(Arena arena, WaveletCoding coding, Decomposition shape)
{
    /// <summary>The networks, which a trainer replaces with its own.</summary>
    public LearnedModel? Networks { get; init; } = LearnedModel.Shipped(coding.Model, coding.IsLossless);

    public CoefficientObserver? Observer { get; init; }

    /// <summary>The quad model's tables, which a trainer replaces with its own, and what watches that model at work.</summary>
    public (QuadTables? Tables, IQuadObserver? Observer) Quads { get; init; }

    private Region LargestTile => coding.Tiles.Area(0);

    /// <summary>The ways to write a tile, of which an encoder keeps the cheapest. The one that usually wins comes last.</summary>
    public ITileWriter[] Writers() => Kernel.VectorBits switch
    {
        512 => Writers<Floats512>(),
        256 => Writers<Floats256>(),
        128 => Writers<Floats128>(),
        _ => Writers<OneFloat>(),
    };

    public ITileReader Reader() => Kernel.VectorBits switch
    {
        512 => Reader<Floats512>(),
        256 => Reader<Floats256>(),
        128 => Reader<Floats128>(),
        _ => Reader<OneFloat>(),
    };

    public ITileWriter[] Writers<T>()
        where T : struct, IFloats<T>
    {
        if (Models.VersionOf(coding.Model) > 1)
        {
            LaneEncoder[] encoders = [.. Enumerable.Range(0, coding.Layers).Select(_ => new LaneEncoder(arena))];
            return [new LaneWriter(encoders, coding.Layering, QuadCoder<T>(), learned: null, isLearned: false)];
        }

        // A learned model can fit a picture badly, so the adaptive one gets to try as well.
        LearnedBandCoder? learned = Learned();
        return learned is null ? [Writer(false)] : [Writer(false), Writer(true)];

        ITileWriter Writer(bool isLearned) => new RangeCodedWriter<T>(arena, shape, LargestTile, coding.Layering, coding.IsLossless, learned, isLearned);
    }

    public ITileReader Reader<T>()
        where T : struct, IFloats<T> => Models.VersionOf(coding.Model) == 1
            ? new RangeCodedReader<T>(arena, shape, LargestTile, coding.Layering, coding.IsLossless, Learned())
            : new LaneReader(arena, coding.Layering, QuadCoder<T>(), learned: null);

    // A block is eight quads wide, and so are the widest vectors that it can use.
    private IDetailCoder QuadCoder<T>()
        where T : struct, IFloats<T> => T.Count > QuadBlock.Quads
            ? QuadCoder<Floats256>()
            : new QuadCoder<T>(arena, Quads.Tables ?? QuadTables.Shipped, shape, LargestTile, coding.IsLossless) { Observer = Quads.Observer };

    private LearnedBandCoder? Learned() => Networks is null ? null : new(arena, Networks, coding.RelativeStep, LargestTile.Width) { Observer = Observer };
}
