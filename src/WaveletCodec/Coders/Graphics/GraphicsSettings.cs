namespace WaveletCodec.Coders.Graphics;

/// <summary>The encoder's choices for a tile. A decoder needs none of them.</summary>
/// <param name="Effort">Chooses the size of the model.</param>
/// <param name="MaxError">How far any sample may be off. Floats and 32-bit integers are always exact.</param>
internal readonly record struct GraphicsSettings(Effort Effort, int MaxError = 0)
{
    /// <summary>The size of error, in the samples' units, that a pixel on a sharp edge may have. Quieter places get less. It overrides the bound.</summary>
    public float Slack { get; init; }

    /// <summary>Whether the slack is spent where the eye misses it, rather than for the least squared error.</summary>
    public bool IsVisual { get; init; }

    /// <summary>Whether pixels that a mask leaves to the picture underneath still have their alpha in the tile. Slack then leaves all alpha exact.</summary>
    public bool KeepsAlpha { get; init; }
}
