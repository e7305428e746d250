using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Modeling;
using WaveletCodec.Pyramid;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline;

/// <summary>Finds the bands and filters that a coding names.</summary>
internal static class Shapes
{
    public static Decomposition Decompose(this WaveletCoding coding) => coding.Bank is { } bank
        ? new Decomposition(coding.Image, coding.Layout.Channels, coding.Levels, coding.IsLossless ? WaveletFilter.Integer : WaveletFilter.Of(bank))
        {
            NarrowLevels = IsNarrow(coding, bank) ? NarrowScales.Levels : 0,
        }
        : new PyramidDecomposition(coding.Image, coding.Layout.Channels, coding.Levels, PyramidDecomposition.CreateFilter());

    // Format, section 8.
    private static bool IsNarrow(WaveletCoding coding, FilterBank bank) => bank is { BuiltInIndex: >= 0, Name: "9/7" or "6/10" }
        && coding is { Model: Model.Quads, Levels: > NarrowScales.Levels, Width: >= 4, Height: >= 4, Layout: { SampleType: SampleType.Unsigned8, MaxValue: byte.MaxValue } };
}
