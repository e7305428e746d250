using WaveletCodec.Coders.Wavelets;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>
/// What a search's passes hand on: which writer each tile took, and the restoration filter's strength. Size and error jump where
/// a choice changes, and a target can lie in the gap, so a search fixes them once it is near. That also spares each tile its other attempts.
/// </summary>
internal sealed class SearchChoices(int tiles)
{
    private readonly int[] writers = new int[tiles];
    private WaveletCoding? steady;

    public bool AreWritersFixed { get; set; }

    /// <summary>The strength that the first pass found.</summary>
    public int? Strength { get; set; }

    /// <summary>A tile's choice, or null while it is free.</summary>
    public int? Writer(int tile) => AreWritersFixed ? writers[tile] : null;

    public void Record(int tile, int writer) => writers[tile] = writer;

    /// <summary>Once the writers are fixed, so are the step offsets among steps that are near. They follow the step in whole parts, and each change makes the size jump.</summary>
    public WaveletCoding Steady(WaveletCoding coding)
    {
        steady = AreWritersFixed && coding.Step / steady?.Step is > 0.7f and < 1.43f ? steady : coding;
        return coding with { StepOffsets = steady!.StepOffsets };
    }
}
