namespace WaveletCodec.TestImages;

/// <summary>Randomness that depends on position alone, so that every run draws the same picture.</summary>
internal static class Noise
{
    /// <summary>From 0 to 1, with no relation between neighbours.</summary>
    public static float White(int x, int y)
    {
        uint hash = ((uint)x * 0x9E3779B1) ^ ((uint)y * 0x85EBCA77);
        hash = (hash ^ (hash >> 15)) * 0x2C1B3C6D;
        hash = (hash ^ (hash >> 13)) * 0x297A2D39;
        return (hash >> 8) / 16777216f;
    }

    /// <summary>From 0 to 1, with features about one unit across.</summary>
    public static float Smooth(Vector2 at)
    {
        var (x, y) = ((int)MathF.Floor(at.X), (int)MathF.Floor(at.Y));
        var (across, down) = (Step(0, 1, at.X - x), Step(0, 1, at.Y - y));
        return float.Lerp(float.Lerp(White(x, y), White(x + 1, y), across), float.Lerp(White(x, y + 1), White(x + 1, y + 1), across), down);
    }

    /// <summary>Octaves that halve in size and strength, as in clouds.</summary>
    public static float Fractal(Vector2 at, int octaves) =>
        octaves == 0 ? 0.5f : (Smooth(at) + Fractal(NextOctave(at), octaves - 1)) / 2;

    /// <summary>Octaves folded into crests, rougher where they are higher, as in mountains.</summary>
    public static float Ridged(Vector2 at, int octaves)
    {
        var (sum, strength, roughness) = (0f, 0.5f, 1f);
        for (int octave = 0; octave < octaves; octave++, at = NextOctave(at), strength *= 0.5f)
        {
            float crest = 1 - MathF.Abs((2 * Smooth(at)) - 1);
            sum += strength * roughness * crest * crest;
            roughness = Math.Clamp(0.35f + (roughness * crest), 0, 1);
        }

        return sum;
    }

    /// <summary>Rises smoothly from 0 to 1 as the value goes from one edge to the other.</summary>
    public static float Step(float from, float to, float value)
    {
        float share = Math.Clamp((value - from) / (to - from), 0, 1);
        return share * share * (3 - (2 * share));
    }

    // Turning each octave hides the grid.
    private static Vector2 NextOctave(Vector2 at) => new((1.6f * at.X) - (1.2f * at.Y) + 17.3f, (1.2f * at.X) + (1.6f * at.Y) + 5.7f);
}
