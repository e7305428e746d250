using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Learned;

/// <summary>Twelve networks, for luma and chroma, each band and each parity, and how the encoder uses them.</summary>
/// <param name="Networks">By <see cref="NetworkIndex"/>.</param>
/// <param name="IsRich">Which <see cref="FeatureSet"/> they read.</param>
/// <param name="Trellis">The quantizer's states, or null for lossless coding.</param>
/// <param name="Searches">How often the encoder runs the trellis, each time with the contexts of the last.</param>
internal sealed record LearnedModel(Layer[][] Networks, bool IsRich, Trellis? Trellis, int Searches)
{
    public const int NetworkCount = 12;

    private static readonly LearnedModel?[] Loaded = new LearnedModel?[4];

    /// <summary>The squared error, in steps, that a block must save beyond its coefficients' bits. The default pays for its flag.</summary>
    public float LeastBlockGain { get; private init; } = 0.25f;

    public static int NetworkIndex(int channel, int band, int parity) => (((Math.Min(channel, 1) * 3) + band) * 2) + parity;

    public static string Name(Effort effort, bool isLossless) => (effort == Effort.Best ? "best" : "balanced") + (isLossless ? "-lossless" : "");

    public static LearnedModel Create(Effort effort, bool isLossless, Layer[][] networks) =>
        new(networks, effort == Effort.Best, isLossless ? null : effort == Effort.Best ? Trellis.Large : Trellis.Small, effort == Effort.Best ? 2 : 1);

    /// <summary>The shipped model of an effort, or null for the untrained one.</summary>
    public static LearnedModel? Shipped(Effort effort, bool isLossless) => effort == Effort.Fast
        ? null
        : Loaded[(effort == Effort.Best ? 2 : 0) + (isLossless ? 1 : 0)] ??= Load(effort, isLossless);

    private static LearnedModel Load(Effort effort, bool isLossless)
    {
        LearnedModel model = Create(effort, isLossless, WeightsFile.Embedded(Name(effort, isLossless)));

        // At the default effort a block must also pay for the time that it takes to decode.
        return effort == Effort.Balanced ? model with { LeastBlockGain = 2 } : model;
    }
}
