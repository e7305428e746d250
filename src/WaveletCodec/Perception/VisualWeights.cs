namespace WaveletCodec.Perception;

/// <summary>The visual tune's numbers, fitted by SSIMULACRA 2 and butteraugli together. <c>VisualTrainer</c> searches on from them.</summary>
internal sealed record VisualWeights
{
    public static VisualWeights Fitted { get; } = new();

    /// <summary>Sixteenths of an octave added to the step of lightness, by level from the finest. The last serves all coarser ones.</summary>
    public float[] Lightness { get; init; } = [14, 4, -5, -6, -8, -8];

    /// <summary>The same for the colour axis along which a tile varies more.</summary>
    public float[] MajorColor { get; init; } = [53, 42, 27, 23, 17, 17];

    /// <summary>The same for the other colour axis.</summary>
    public float[] MinorColor { get; init; } = [50, 39, 24, 20, 14, 14];

    /// <summary>A cell's step goes with its sensitivity to the minus of this power. A half would be the least error by that measure.</summary>
    public float Adaptation { get; init; } = 0.24f;

    /// <summary>How much calm at half size counts, beside calm at a quarter.</summary>
    public float FineShare { get; init; } = 0.5f;

    /// <summary>The sensitivity that no texture masks, beside that of a flat area.</summary>
    public float Unmasked { get; init; } = 0.03f;

    /// <summary>The variance at which texture halves the sensitivity, beside the metric's own.</summary>
    public float Masking { get; init; } = 3;

    /// <summary>Octaves of sensitivity added from black to white, beyond what the cones' response gives.</summary>
    public float Brightness { get; init; } = 0.9f;

    /// <summary>How much the cones' response counts, as a power of its slope. Squared error would take 2.</summary>
    public float Response { get; init; } = 2;

    /// <summary>How much a difference of red from green counts, beside one of blue from yellow.</summary>
    public float RedGreen { get; init; } = 1;

    /// <summary>How much of the light that is lost with fine detail is given back, and the value near black under which that fades.</summary>
    public float LightGain { get; init; } = 0.6f;

    /// <inheritdoc cref="LightGain"/>
    public float LightKnee { get; init; } = 0.08f;

    /// <summary>The header's step offsets. Channels that are no picture's colours are all treated as lightness.</summary>
    /// <param name="levels">The count of levels.</param>
    /// <param name="hasColors">Whether the channels are a picture's.</param>
    /// <param name="relativeStep">The step as if samples ran to 255.</param>
    public sbyte[] StepOffsets(int levels, bool hasColors, float relativeStep)
    {
        // Past the steps that look lossless, people zoom in. So the offsets fade, and are gone at a step of 1.
        float share = Math.Clamp(PortableMath.Log2(relativeStep) / 2.5f, 0, 1);
        float[][] channels = hasColors ? [Lightness, MajorColor, MinorColor] : [Lightness, Lightness, Lightness];
        return [.. from row in Enumerable.Range(0, levels + 1) from offsets in channels select (sbyte)MathF.Round(share * offsets[Math.Min(row, offsets.Length - 1)])];
    }
}
