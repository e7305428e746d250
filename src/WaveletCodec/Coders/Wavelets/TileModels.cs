using WaveletCodec.Modeling;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Modeling.RangeCoded;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>Makes one thread's writers and reader for a picture's model, on the widest vectors that the processor has.</summary>
internal sealed class TileModels(Arena arena, WaveletCoding coding, Decomposition shape)
{
    /// <summary>The networks, which a trainer replaces with its own.</summary>
    public LearnedModel? Networks { get; init; } = LearnedModel.Shipped(coding.Model, coding.IsLossless);

    public CoefficientObserver? Observer { get; init; }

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
        // A learned model can fit a picture badly, so the adaptive one gets to try as well.
        LearnedBandCoder? learned = Learned();
        return learned is null ? [Writer(false)] : [Writer(false), Writer(true)];

        ITileWriter Writer(bool isLearned) => new RangeCodedWriter<T>(arena, shape, LargestTile, coding.IsLossless, learned, isLearned);
    }

    public ITileReader Reader<T>()
        where T : struct, IFloats<T> => new RangeCodedReader<T>(arena, shape, LargestTile, coding.IsLossless, Learned());

    private LearnedBandCoder? Learned() => Networks is null ? null : new(arena, Networks, coding.RelativeStep, LargestTile.Width) { Observer = Observer };
}
