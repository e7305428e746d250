using WaveletCodec.Networks;
using static WaveletCodec.Coders.Predicted.Prediction.Quantity;

namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>The number that a chunk gives for how a channel is predicted.</summary>
internal enum PixelModelKind
{
    Fast,
    Balanced,
    Best,
    Bounded,
}

/// <summary>One way to predict a channel: a linear fit, and a network for each count of channels before it, up to two.</summary>
/// <param name="Fitting">The linear predictor's settings.</param>
/// <param name="Features">
/// All that the network of a third channel reads. Earlier ones leave out the channels that they lack.
/// Null where a <see cref="WidthFormula"/> takes the network's place.
/// </param>
internal sealed record PixelModel(Fitting Fitting, Feature[]? Features)
{
    public const int MostBack = 2, Layers = 3;

    private static readonly PixelModel?[] Loaded = new PixelModel?[(int)PixelModelKind.Bounded + 1];

    public ByteLayer[][] Networks { get; private init; } = [];

    /// <summary>The numbers of each <see cref="WidthFormula"/>.</summary>
    public short[][] Formulas { get; private init; } = [];

    /// <summary>Whether it favours the colours that have occurred.</summary>
    public bool RemembersColors { get; init; }

    private static Offset[] Earlier => Offset.Earlier;

    private static Offset[] Around => Offset.Around;

    private static Offset[] Later => [Around[5], Around[6], Around[9], Around[10]];

    public static string Name(PixelModelKind kind) => "pixels-" + kind.ToString().ToLowerInvariant();

    public static PixelModel Shipped(PixelModelKind kind) => Loaded[(int)kind] ??= Read(kind, WeightsFile.Open(Name(kind)));

    /// <summary>Reads a weights file, and closes it.</summary>
    public static PixelModel Read(PixelModelKind kind, Stream weights)
    {
        using var file = new BinaryReader(weights);
        IEnumerable<int> befores = Enumerable.Range(0, MostBack + 1);
        return kind == PixelModelKind.Fast
            ? Untrained(kind) with { Formulas = [.. befores.Select(before => WeightsFile.ReadNumbers(weights, 2 + WidthFormula.TermCount(before)))] }
            : Untrained(kind) with { Networks = [.. befores.Select(_ => Enumerable.Range(0, Layers).Select(_ => ByteLayer.Read(file)).ToArray())] };
    }

    public static PixelModel Untrained(PixelModelKind kind) => kind switch
    {
        PixelModelKind.Fast => new(new([6, 9, 5], Rows: 64, Period: 32, Sampled: 3, Memory: 0.5f), null),
        PixelModelKind.Balanced or PixelModelKind.Bounded => new(new([11, 9, 7], Rows: 32, Period: 16, Sampled: 4, Memory: 0.5f), Several()),
        _ => new(new([18, 13, 11], Rows: 32, Period: 5, Sampled: 5, Memory: 0.6875f), Many()) { RemembersColors = true },
    };

    public Feature[] FeaturesWith(int channelsBefore) => [.. Features!.Where(feature => feature.Back <= channelsBefore)];

    public int InputsWith(int channelsBefore) =>
        Features is null ? WidthFormula.TermCount(channelsBefore) : Integers.RoundUp(PixelNetwork.FirstFeature + FeaturesWith(channelsBefore).Length, 2);

    private static Feature[] Several() =>
    [
        new(WideScale, 0, Offset.Here), new(Error, 0, Earlier[6..11]), .. Feature.Each(Error, 0, Earlier[..4]), .. Feature.Each(Level, 0, Earlier[..6]),
        new(Scale, 1, Offset.Here), new(WideScale, 1, Around[10]), new(Error, 1, Later), .. Feature.Each(Error, 1, Around[..3]),
        .. Feature.Each(Level, 1, [Offset.Left, Offset.Above]),
        new(Scale, 2, Offset.Here), new(Error, 2, Later), .. Feature.Each(Error, 2, Around[..3]), .. Feature.Each(Level, 2, [Offset.Left, Offset.Above]),
    ];

    private static Feature[] Many() =>
    [
        new(WideScale, 0, Offset.Here), new(WideScale, 0, Earlier[16]), new(Error, 0, Earlier[11..]),
        .. Feature.Each(Error, 0, Earlier[..11]), .. Feature.Each(Level, 0, Earlier[..13]), .. Near(1), .. Near(2),
    ];

    private static Feature[] Near(int back) =>
    [
        new(Scale, back, Offset.Here), new(WideScale, back, Around[10]),
        .. Feature.Each(Error, back, [.. Around[..7], .. Later[2..]]), .. Feature.Each(Level, back, [Offset.Left, .. Around[2..7]]),
    ];
}
