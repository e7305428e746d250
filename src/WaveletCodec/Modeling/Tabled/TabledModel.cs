using WaveletCodec.Bands;
using WaveletCodec.Networks;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>Twelve networks, for luma and chroma, each band and each parity; the tables that they choose among; and how the encoder uses them.</summary>
/// <param name="Networks">By <see cref="NetworkIndex"/>.</param>
/// <param name="Tables">The distributions.</param>
/// <param name="IsWide">Whether its networks look further, as all but the small lossy ones do.</param>
/// <param name="IsLossless">Whether the coefficients are whole numbers, and coded as they are.</param>
internal sealed record TabledModel(ByteLayer[][] Networks, IndexTables Tables, bool IsWide, bool IsLossless)
{
    public const int NetworkCount = 12;

    private static readonly TabledModel?[] Loaded = new TabledModel?[3];
    private static readonly Lock Loading = new();

    /// <summary>The quantizer's states, or null for lossless coding.</summary>
    public Trellis? Trellis => IsLossless ? null : IsWide ? Trellis.Largest : Trellis.Large;

    public float StepFactor => IsLossless ? 1 : Trellis.StepFactor;

    public SearchSettings Search { get; init; } = IsWide ? SearchSettings.Thorough : SearchSettings.Quick;

    public static int NetworkIndex(int channel, int band, int parity) => (((Math.Min(channel, 1) * 3) + band) * 2) + parity;

    public static string Name(bool isWide, bool isLossless) => isLossless ? "tabled-lossless" : isWide ? "tabled-large" : "tabled-small";

    /// <summary>The shipped weights of a model, or null if it is of another kind. Both models have the same ones for lossless coding.</summary>
    public static TabledModel? Shipped(Model number, bool isLossless)
    {
        bool isWide = isLossless || number == Model.LargeTabled;
        lock (Loading)
        {
            return number is Model.SmallTabled or Model.LargeTabled
                ? Loaded[(isWide ? 1 : 0) + (isLossless ? 1 : 0)] ??= Read(WeightsFile.Open(Name(isWide, isLossless)), isWide, isLossless)
                : null;
        }
    }

    /// <summary>Reads the count of layers, each network's layers, and the tables' inner edges.</summary>
    public static TabledModel Read(Stream stream, bool isWide, bool isLossless)
    {
        using var file = new BinaryReader(stream);
        int depth = file.ReadInt16();
        ByteLayer[][] networks = [.. Enumerable.Range(0, NetworkCount).Select(_ => Enumerable.Range(0, depth).Select(_ => ByteLayer.Read(file)).ToArray())];
        return new(networks, new IndexTables(WeightsFile.ReadNumbers(stream, IndexTables.Count * (IndexTables.Symbols - 1))), isWide, isLossless);
    }

    public ByteLayer[] Network(Band band, int parity) => Networks[NetworkIndex(band.Channel, band.Index, parity)];
}
