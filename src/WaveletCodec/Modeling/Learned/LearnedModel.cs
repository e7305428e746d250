using WaveletCodec.Networks;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Learned;

/// <summary>Twelve networks, for luma and chroma, each band and each parity, and how the encoder uses them.</summary>
/// <param name="Networks">By <see cref="NetworkIndex"/>.</param>
/// <param name="IsRich">Which <see cref="FeatureSet"/> they read.</param>
/// <param name="Trellis">The quantizer's states, or null for lossless coding.</param>
/// <param name="Searches">How often the encoder runs the trellis, each time with the contexts of the last.</param>
internal sealed record LearnedModel(NetworkLayer[][] Networks, bool IsRich, Trellis? Trellis, int Searches)
{
    public const int NetworkCount = 12;

    private static readonly LearnedModel?[] Loaded = new LearnedModel?[4];

    /// <summary>The squared error, in steps, that a block must save beyond its coefficients' bits. The default pays for its flag.</summary>
    public float LeastBlockGain { get; private init; } = 0.25f;

    public static int NetworkIndex(int channel, int band, int parity) => (((Math.Min(channel, 1) * 3) + band) * 2) + parity;

    public static string Name(Model number, bool isLossless) => (number == Model.LargeNetwork ? "best" : "balanced") + (isLossless ? "-lossless" : "");

    public static LearnedModel Create(Model number, bool isLossless, NetworkLayer[][] networks) =>
        new(networks, number == Model.LargeNetwork, isLossless ? null : number == Model.LargeNetwork ? Trellis.Large : Trellis.Small, number == Model.LargeNetwork ? 2 : 1);

    /// <summary>The shipped networks of a model, or null for the untrained one.</summary>
    public static LearnedModel? Shipped(Model number, bool isLossless) => number is Model.Adaptive or Model.Quads
        ? null
        : Loaded[(number == Model.LargeNetwork ? 2 : 0) + (isLossless ? 1 : 0)] ??= Load(number, isLossless);

    private static LearnedModel Load(Model number, bool isLossless)
    {
        LearnedModel model = Create(number, isLossless, WeightsFile.Embedded(Name(number, isLossless)));

        // At the default effort a block must also pay for the time that it takes to decode.
        return number == Model.SmallNetwork ? model with { LeastBlockGain = 2 } : model;
    }
}
