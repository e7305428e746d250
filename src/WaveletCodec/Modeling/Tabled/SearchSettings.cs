namespace WaveletCodec.Modeling.Tabled;

/// <summary>How hard an encoder searches with a model. Files do not record it. Values are in the trellis's steps.</summary>
/// <param name="Passes">How often the trellis runs, each time with the contexts of the last.</param>
/// <param name="Lambda">The squared error that one bit is worth.</param>
/// <param name="BlockThreshold">A block is searched only if the squares of its coefficients pass the square of this...</param>
/// <param name="LeastBlockEnergy">...by this much in all.</param>
/// <param name="LeastBlockGain">The squared error that a block must then save beyond its coefficients' bits.</param>
internal sealed record SearchSettings(int Passes, float Lambda, float BlockThreshold, float LeastBlockEnergy, float LeastBlockGain)
{
    /// <summary>Drops blocks that gain little, to save time at both ends.</summary>
    public static SearchSettings Quick { get; } = new(Passes: 1, Lambda: 0.075f, BlockThreshold: 0.45f, LeastBlockEnergy: 0.15f, LeastBlockGain: 2);

    /// <summary>Drops only blocks that do not pay for their flag.</summary>
    public static SearchSettings Thorough { get; } = new(Passes: 2, Lambda: 0.058f, BlockThreshold: 0.38f, LeastBlockEnergy: 0.05f, LeastBlockGain: 0.25f);
}
