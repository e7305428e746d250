namespace WaveletCodec.Coders.Graphics;

/// <summary>The encoder's choices for a tile. A decoder needs none of them.</summary>
/// <param name="Effort">Chooses the size of the model.</param>
/// <param name="MaxError">How far any sample may be off. Samples of 32 bits are always exact.</param>
internal readonly record struct GraphicsSettings(Effort Effort, int MaxError = 0)
{
    /// <summary>Whether pixels that a mask leaves to the picture underneath still have their alpha in the tile.</summary>
    public bool KeepsAlpha { get; init; }
}
