namespace WaveletCodec.TestImages;

/// <summary>A lake between wooded slopes, with mountains behind. Units are kilometres, and the water is at height 0.</summary>
internal static class Terrain
{
    private const float TreeSpacing = 0.01f;

    public static float Ground(Vector2 at, int octaves)
    {
        float shore = MathF.Abs(at.X - 0.1f - (0.3f * MathF.Sin((at.Y * 1.1f) + 0.2f))) + (0.5f * Noise.Fractal((at * 2.1f) + new Vector2(3, 8), 5));
        float banks = Noise.Step(0.45f, 2.6f, shore), range = Noise.Step(3.2f, 8.5f, at.Y) * Noise.Step(15, 11, at.Y);
        float peak = MathF.Exp(-Vector2.DistanceSquared(at, new(0.7f, 8.6f)) / 5);
        float relief = Noise.Ridged((at * 0.52f) + new Vector2(11.4f, 2.3f), octaves);
        return ((0.12f + relief) * ((0.85f * banks * (1 - range)) + (1.35f * range) + (1.2f * peak))) + (0.1f * Noise.Step(0.55f, 0.85f, shore)) - 0.06f;
    }

    /// <summary>The height of the conifer at a place, or 0, and a number that tells one tree from the next.</summary>
    public static (float Height, float Kind) Tree(Vector2 at)
    {
        var (column, row) = ((int)MathF.Floor(at.X / TreeSpacing), (int)MathF.Floor(at.Y / TreeSpacing));
        (float Height, float Kind) tallest = default;
        for (int neighbor = 0; neighbor < 9; neighbor++)
        {
            var (x, y) = (column + (neighbor % 3) - 1, row + (neighbor / 3) - 1);
            var trunk = new Vector2(x + Noise.White(x, y + 911), y + Noise.White(x + 577, y));
            float height = (0.013f + (0.016f * Noise.White(y, x))) * (1 - (Vector2.Distance(at / TreeSpacing, trunk) / 0.55f));
            if (height > tallest.Height && Noise.White(x, y) < Woodland(trunk * TreeSpacing))
            {
                tallest = (height, Noise.White(x - 301, y));
            }
        }

        return (tallest.Height * (0.8f + (0.3f * Noise.Smooth(at * 1100))), tallest.Kind);
    }

    public static float Surface(Vector2 at) => Ground(at, 10) + Tree(at).Height;

    private static float Woodland(Vector2 at)
    {
        float ground = Ground(at, 4);
        return Noise.Step(0.001f, 0.004f, ground) * Noise.Step(0.62f, 0.3f, ground) * Noise.Step(0.32f, 0.48f, Noise.Fractal(at * 3.3f, 3));
    }
}
