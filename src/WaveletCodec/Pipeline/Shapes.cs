using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Pyramid;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline;

/// <summary>Finds the bands and filters that a coding names.</summary>
internal static class Shapes
{
    public static Decomposition Decompose(this WaveletCoding coding) => coding.Bank is { } bank
        ? new Decomposition(coding.Image, coding.Layout.Channels, coding.Levels, coding.IsLossless ? WaveletFilter.Integer : WaveletFilter.Of(bank))
        : new PyramidDecomposition(coding.Image, coding.Layout.Channels, coding.Levels, PyramidDecomposition.CreateFilter());
}
