using WaveletCodec.Networks;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Model 1 or 2: twelve networks, for luma and chroma, each band and each parity.</summary>
/// <param name="Networks">By <see cref="NetworkIndex"/>.</param>
/// <param name="IsRich">Which <see cref="FeatureSet"/> they read.</param>
/// <param name="Trellis">The quantizer's states, or null for lossless coding.</param>
internal sealed record LearnedModel(NetworkLayer[][] Networks, bool IsRich, Trellis? Trellis)
{
    private static readonly LearnedModel?[] Loaded = new LearnedModel?[4];

    public static int NetworkIndex(int channel, int band, int parity) => (((Math.Min(channel, 1) * 3) + band) * 2) + parity;

    /// <summary>The shipped networks of a model, or null for the untrained one.</summary>
    public static LearnedModel? Shipped(Model number, bool isLossless) => number is not (Model.SmallNetwork or Model.LargeNetwork)
        ? null
        : Loaded[(number == Model.LargeNetwork ? 2 : 0) + (isLossless ? 1 : 0)] ??= Load(number == Model.LargeNetwork, isLossless);

    private static LearnedModel Load(bool isLarge, bool isLossless) =>
        new(WeightsFile.Embedded((isLarge ? "best" : "balanced") + (isLossless ? "-lossless" : "")), isLarge, isLossless ? null : isLarge ? Trellis.Large : Trellis.Small);
}
