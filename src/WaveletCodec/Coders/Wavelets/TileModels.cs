using WaveletCodec.Entropy;
using WaveletCodec.Modeling;
using WaveletCodec.Modeling.Format1;
using WaveletCodec.Modeling.Lanes;
using WaveletCodec.Modeling.Quads;
using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>Makes one thread's writers and reader for a picture's model, on the widest vectors that the processor has.</summary>
internal sealed class TileModels(Arena arena, WaveletCoding coding, Decomposition shape)
{
    /// <summary>The learned model's weights, which a trainer replaces with its own, and what watches that model at work.</summary>
    public (TabledModel? Model, RunObserver? Observer) Tabled { get; init; }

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
        // A learned model can fit a picture badly, so the quad model gets to try as well.
        LaneEncoder[] encoders = [.. Enumerable.Range(0, coding.Layers).Select(_ => new LaneEncoder(arena))];
        (IDetailCoder quads, IDetailCoder? learned) = (QuadCoder<T>(), TabledCoder<T>());
        return learned is null ? [Writer(false)] : [Writer(false), Writer(true)];

        ITileWriter Writer(bool isLearned) => new LaneWriter(encoders, coding.Layering, quads, learned, isLearned);
    }

    public ITileReader Reader<T>()
        where T : struct, IFloats<T> => Models.VersionOf(coding.Model) == 1
            ? new RangeCodedReader<T>(arena, shape, LargestTile, coding.Layering, LearnedModel.Shipped(coding.Model, coding.IsLossless), coding.RelativeStep)
            : new LaneReader(arena, coding.Layering, QuadCoder<T>(), TabledCoder<T>());

    // A block is eight quads wide, and so are the widest vectors that it can use.
    private IDetailCoder QuadCoder<T>()
        where T : struct, IFloats<T> => T.Count > QuadBlock.Quads
            ? QuadCoder<Floats256>()
            : new QuadCoder<T>(arena, Quads.Tables ?? QuadTables.Shipped, shape, LargestTile, coding.IsLossless) { Observer = Quads.Observer };

    private TabledLevelCoder<T>? TabledCoder<T>()
        where T : struct, IFloats<T> => (Tabled.Model ?? TabledModel.Shipped(coding.Model, coding.IsLossless)) is { } model
            ? new(arena, model, shape, LargestTile, coding.RelativeStep, Tabled.Observer)
            : null;
}
