namespace WaveletCodec.TestImages;

/// <summary>A camera above the lake. Like a photograph, its picture has smooth sky, sharp edges, fine texture and a little grain.</summary>
internal static class Landscape
{
    public const int Width = 768, Height = 512;

    // The scene is drawn at twice the size and then averaged.
    private const int Columns = 2 * Width, Rows = 2 * Height, Horizon = Rows * 58 / 100;
    private const float FocalLength = 0.9f * Columns, EyeHeight = 0.035f, Nearest = 0.1f, Farthest = 15;

    public static byte[] Photograph()
    {
        var columns = new Vector3[Columns][];
        Parallel.For(0, Columns, column => columns[column] = DrawColumn((column - (Columns / 2f)) / FocalLength));
        byte[] pixels = new byte[Width * Height * 3];
        for (int at = 0; at < pixels.Length; at++)
        {
            var (x, y) = (2 * (at / 3 % Width), 2 * (at / 3 / Width));
            var light = (columns[x][y] + columns[x][y + 1] + columns[x + 1][y] + columns[x + 1][y + 1]) / 4;
            float grain = (2 * Noise.White(x, y)) + Noise.White(at, 0) - 1.5f;
            pixels[at] = (byte)Math.Clamp(MathF.Round((255 * Develop(light[at % 3])) + grain), 0, 255);
        }

        return pixels;
    }

    private static float Develop(float light) => MathF.Pow(1 - MathF.Exp(-1.5f * light), 1 / 1.9f);

    private static Vector3[] DrawColumn(float right)
    {
        var profile = new List<(float Depth, float Height)>();
        for (float depth = Nearest; depth < Farthest; depth += depth * Math.Clamp(0.001f / depth, 0.0004f, 0.004f))
        {
            profile.Add((depth, Terrain.Surface(new(right * depth, depth))));
        }

        // What the lake mirrors is what an eye as far below its surface would see.
        var seen = Look(profile, right, EyeHeight);
        var mirrored = Look(profile, right, -EyeHeight);
        return [.. seen.Select((color, row) => color ?? Water(mirrored, right, row))];
    }

    /// <summary>Walks away from the eye, and paints the land that nearer land does not hide. Water is left null.</summary>
    private static Vector3?[] Look(List<(float Depth, float Height)> profile, float right, float eyeHeight)
    {
        float RowOf(float depth, float height) => Horizon - ((height - eyeHeight) * FocalLength / depth);
        var colors = new Vector3?[Rows];
        foreach (var (nearer, (depth, height)) in profile.Zip(profile.Skip(1)))
        {
            var (top, nearerTop, waterline) = (RowOf(depth, height), RowOf(nearer.Depth, nearer.Height), RowOf(depth, 0));
            for (int row = (int)MathF.Max(0, MathF.Ceiling(top)); row <= MathF.Min(waterline, Rows - 1); row++)
            {
                if (colors[row] is null)
                {
                    float between = float.Lerp(depth, nearer.Depth, Math.Clamp((row - top) / MathF.Max(nearerTop - top, 1), 0, 1));
                    colors[row] = Daylight.Land(new(right * between, between));
                }
            }
        }

        for (int row = 0; row <= Horizon; row++)
        {
            colors[row] ??= Daylight.Sky(right, (Horizon - row) / FocalLength);
        }

        return colors;
    }

    private static Vector3 Water(Vector3?[] mirrored, float right, int row)
    {
        float below = Math.Max(1, row - Horizon), depth = EyeHeight * FocalLength / below;
        var at = new Vector2(right * depth, depth);
        float breeze = 0.25f + Noise.Step(0.45f, 0.7f, Noise.Fractal(at * new Vector2(4, 11), 3));
        float ripple = (Noise.Fractal(at * new Vector2(170, 520), 3) - 0.5f) * breeze * (10 + (0.22f * below));
        var reflection = mirrored[Math.Clamp((int)(Horizon - below + ripple), 0, Horizon)] ?? default;
        return Vector3.Lerp(new(0.004f, 0.04f, 0.05f), reflection, 0.25f + (0.6f * MathF.Exp(-4 * below / FocalLength)));
    }
}
