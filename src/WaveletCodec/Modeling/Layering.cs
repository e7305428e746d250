namespace WaveletCodec.Modeling;

/// <summary>
/// Which layer holds each part of a tile (format, section 3). Layer 0 is the coarsest, and each further one doubles the resolution.
/// With more layers than levels, layer 0 has only means of the lowpass band, and the next ones the rest of it.
/// </summary>
internal readonly record struct Layering(int Levels, int Count)
{
    /// <summary>How often the lowpass band is halved.</summary>
    public int Halvings => Math.Max(0, Count - 1 - Levels);

    /// <summary>The layer of the coarsest level, or the last if there is no level.</summary>
    public int FirstDetailLayer => Math.Min(Of(Levels), Count - 1);

    public int Of(int level) => Math.Max(0, Count - level);

    /// <summary>How many layers it takes to show the picture halved so often.</summary>
    public int Needed(int reduce) => Math.Max(1, Count - reduce);
}
