namespace WaveletCodec.Pipeline;

/// <summary>
/// What a search's passes hand on: which tiles took the learned model, and the restoration filter's strength. Size and error jump where
/// a choice changes, and a target can lie in the gap, so a search fixes them once it is near. That also spares each tile its second attempt.
/// </summary>
internal sealed class SearchChoices(int tiles)
{
    private readonly bool[] isLearned = new bool[tiles];

    public bool AreModelsFixed { get; set; }

    /// <summary>The strength that the first pass found.</summary>
    public int? Strength { get; set; }

    /// <summary>A tile's choice, or null while it is free.</summary>
    public bool? IsLearned(int tile) => AreModelsFixed ? isLearned[tile] : null;

    public void Record(int tile, bool tookLearned) => isLearned[tile] = tookLearned;
}
