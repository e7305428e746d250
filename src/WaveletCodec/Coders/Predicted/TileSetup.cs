using WaveletCodec.Coders.Predicted.Levels;
using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted;

/// <summary>Writes or reads the head of a chunk, which says how each channel is coded, and makes the channels' coders.</summary>
internal sealed class TileSetup
{
    private const int KindBits = 2;

    /// <summary>Where models come from. The trainer brings its own.</summary>
    public Func<PixelModelKind, PixelModel> Models { get; init; } = PixelModel.Shipped;

    /// <inheritdoc cref="ChannelCoder.Watcher"/>
    public Action<ChannelCoder, Diagonal>? Watcher { get; init; }

    public int VectorBits { get; init; } = Kernel.VectorBits;

    public ChannelCoder[] Write(Arena arena, LaneEncoder coder, PixelView tile, Effort effort, PredictedTerms terms)
    {
        List<ChannelCoder> coders = [];
        foreach (int channel in Order(tile.Layout))
        {
            ChannelSamples samples = new(tile, channel);
            ChannelKeys keys = new(arena, samples);
            var choice = MapChoice.For(keys, terms.Bound, terms.NoData);
            Gaps? gaps = choice.FindGaps(arena, keys, terms.Bound);
            PixelModelKind kind = Choose(effort, choice);
            choice.Map.Write(coder, samples.Format);
            coder.Number((uint)choice.Bound);
            coder.Bits(KindBits, (int)kind);
            coder.Flag(gaps is not null);
            gaps?.Code(coder);
            ChannelLevels levels = new(arena, samples, choice.Map, keys) { Bound = choice.Bound, Gaps = gaps };
            Add(coders, arena, coder, levels, kind);
        }

        return [.. coders];
    }

    public ChannelCoder[] Read(Arena arena, LaneDecoder coder, PixelBuffer tile)
    {
        List<ChannelCoder> coders = [];
        foreach (int channel in Order(tile.View.Layout))
        {
            ChannelSamples samples = new(tile.View, channel, tile.Pixels);
            var map = ValueMap.Read(coder, samples.Format, samples.Count);
            int bound = (int)Math.Min(coder.Number(0), map.Top);
            var kind = (PixelModelKind)coder.Bits(KindBits, 0);
            Gaps? gaps = coder.Flag(false) ? new(arena, samples) : null;
            gaps?.Code(coder);
            Add(coders, arena, coder, new(arena, samples, map, null) { Bound = bound, Gaps = gaps }, kind);
        }

        return [.. coders];
    }

    /// <summary>Green comes first, since it says most about red and blue.</summary>
    private static IEnumerable<int> Order(PixelLayout layout) =>
        Enumerable.Range(0, layout.Channels).Select(channel => layout.ColorChannels == 3 && channel < 2 ? 1 - channel : channel);

    private static PixelModelKind Choose(Effort effort, MapChoice choice) => (effort, choice) switch
    {
        (Effort.Fast, _) => PixelModelKind.Fast,
        (_, { Bound: > 0 }) => PixelModelKind.Bounded,
        (Effort.Best, _) => PixelModelKind.Best,
        _ => PixelModelKind.Balanced,
    };

    /// <summary>A channel of one value, such as opaque alpha, takes no further part.</summary>
    private void Add(List<ChannelCoder> coders, Arena arena, ILaneCoder coder, ChannelLevels levels, PixelModelKind kind)
    {
        if (levels.Top == 0)
        {
            levels.FillConstant();
            return;
        }

        coders.Add(new(arena, coder, levels, Models(kind), [.. coders.TakeLast(PixelModel.MostBack).Reverse()]) { Watcher = Watcher });
    }
}
