namespace WaveletCodec.TestImages;

/// <summary>The colours of sky and land under a low sun, in linear light.</summary>
internal static class Daylight
{
    private static readonly Vector3 Sun = Vector3.Normalize(new(-0.86f, 0.42f, -0.2f));
    private static readonly Vector3 Sunlight = new(3.3f, 2.55f, 1.7f), Skylight = new(0.3f, 0.43f, 0.68f), Haze = new(0.4f, 0.53f, 0.74f);

    /// <summary>The sky along a ray that goes this far right and up for each unit forward.</summary>
    public static Vector3 Sky(float right, float up)
    {
        up = MathF.Max(up, 0);
        var clear = Vector3.Lerp(new(0.05f, 0.18f, 0.55f), new(0.95f, 0.9f, 0.85f), MathF.Exp(-up * (5.2f + (1.6f * right))));
        var at = (new Vector2(right, 1) * 1.5f / (up + 0.1f)) + new Vector2(4.2f, 9.1f);
        float cloud = Noise.Fractal(at, 8), towardsSun = Noise.Fractal(at + new Vector2(-0.12f, -0.1f), 5);
        var lit = Vector3.Lerp(new(0.5f, 0.53f, 0.66f), new(1.7f, 1.45f, 1.2f), Noise.Step(-0.09f, 0.07f, cloud - towardsSun));
        return Vector3.Lerp(clear, lit, Noise.Step(0.52f, 0.7f, cloud) * Noise.Step(0.02f, 0.2f, up));
    }

    public static Vector3 Land(Vector2 at)
    {
        float ground = Terrain.Ground(at, 10), nudge = 0.0008f * at.Y;
        var (tree, kind) = Terrain.Tree(at);
        float height = ground + tree;
        var normal = Vector3.Normalize(new(height - Terrain.Surface(at + new Vector2(nudge, 0)), nudge, height - Terrain.Surface(at + new Vector2(0, nudge))));
        float boughs = 0.25f + (1.5f * Noise.Smooth(new Vector2(at.X * 700, height * 1100)));
        var paint = tree > 0 ? Foliage(kind) * boughs * (0.25f + (tree * 50)) : Soil(at, ground, normal.Y);
        var light = (Sunlight * MathF.Max(0, Vector3.Dot(normal, Sun)) * Sunshine(at, height)) + (Skylight * (0.6f + (0.4f * normal.Y)));
        return Vector3.Lerp(Haze, paint * light, MathF.Exp(-at.Length() * (0.012f + (0.004f * at.Y * MathF.Exp(-height)))));
    }

    // About one tree in ten is a larch in autumn.
    private static Vector3 Foliage(float kind) =>
        kind > 0.9f ? new(0.3f, 0.17f, 0.02f) : Vector3.Lerp(new(0.02f, 0.06f, 0.025f), new(0.08f, 0.13f, 0.025f), kind);

    private static Vector3 Soil(Vector2 at, float height, float flatness)
    {
        float patch = Noise.Fractal(at * 14, 6);
        var rock = Vector3.Lerp(new(0.08f, 0.07f, 0.07f), new(0.33f, 0.27f, 0.22f), patch);
        var grass = Vector3.Lerp(new(0.05f, 0.11f, 0.015f), new(0.24f, 0.21f, 0.04f), patch);
        float growth = Noise.Step(0.5f, 0.75f, flatness) * Noise.Step(1, 0.5f, height) * Noise.Step(0.0005f, 0.002f, height);
        float snow = Noise.Step(1.5f, 1.65f, (0.55f * height) + (1.3f * flatness) + (0.5f * patch)) * Noise.Step(0.7f, 1, height);
        return Vector3.Lerp(Vector3.Lerp(rock, grass, growth), new(0.8f, 0.82f, 0.86f), snow);
    }

    // A ray that only just clears the ground is in half shadow.
    private static float Sunshine(Vector2 at, float height)
    {
        float clearance = 1;
        for (float distance = 0.06f; distance < 4 && clearance > 0; distance *= 1.35f)
        {
            float above = height + 0.01f + (distance * Sun.Y) - Terrain.Ground(at + (distance * new Vector2(Sun.X, Sun.Z)), 6);
            clearance = MathF.Min(clearance, 12 * above / distance);
        }

        return Noise.Step(0, 1, clearance);
    }
}
