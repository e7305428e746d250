namespace WaveletCodec;

/// <summary>Something that a partial decode had to do without.</summary>
/// <param name="Area">The full-size pixels that lost detail, or null where metadata or a preview was lost.</param>
/// <param name="Level">The coarsest level lost there; the finer ones go with it. 1 is the finest, and 0 goes with no area.</param>
/// <param name="IsDamaged">True for a failed checksum, false for bytes past the end of a cut file.</param>
public readonly record struct Loss(Region? Area, int Level, bool IsDamaged);
