namespace WaveletCodec.Tests.Reference;

/// <summary>Section 8: the narrow levels, whose planes hold signed 16-bit integers.</summary>
internal static class NarrowSynthesis
{
    private static readonly float[] LowpassScales = [32, 12.106627f, 4.580325f];

    public static float BandScale(int level, int band) => (level, band) switch { (2, < 2) => 6.053313f, (2, _) => 8, (_, < 2) => 16, _ => 21.145445f };

    public static int Saturate(float value) => (int)Math.Clamp(value, -32768, 32767);

    /// <summary>From the lowpass image of level 2 to that of level 1 or 0.</summary>
    public static Plane Run(Plane lowpass, Decomposition channel, int last)
    {
        Plane image = Plane.Of(lowpass.Width, lowpass.Height, (x, y) => Saturate(MathF.Floor(lowpass[x, y] * LowpassScales[2] + 0.5f)));
        for (int level = 2; level > last; level--)
        {
            image = Step(image, channel[level]);
        }

        return Plane.Of(image.Width, image.Height, (x, y) => image[x, y] * (1 / LowpassScales[last]));
    }

    private static Plane Step(Plane lowpass, Plane[] bands)
    {
        Plane[] quarters = [lowpass, .. bands];
        int width = lowpass.Width + bands[0].Width, height = lowpass.Height + bands[1].Height;
        int[][] columns = [.. Enumerable.Range(0, width).Select(x => Lift(height, y => (int)quarters[x % 2 + y % 2 * 2][x / 2, y / 2]))];
        int[][] rows = [.. Enumerable.Range(0, height).Select(y => Lift(width, x => columns[x][y]))];
        return Plane.Of(width, height, (x, y) => Saturate(2 * rows[y][x]));
    }

    private static int[] Lift(int n, Func<int, int> coefficient)
    {
        int[] z = [.. Enumerable.Range(0, n).Select(coefficient)], weights = [-14533, -28931, 1736, 19206];
        for (int step = 0; step < 4; step++)
        {
            for (int p = step % 2; p < n; p += 2)
            {
                int sum = Saturate(z[p == 0 ? 1 : p - 1] + z[p == n - 1 ? n - 2 : p + 1]), times = (sum * weights[step] + (1 << 14)) >> 15;
                z[p] = Saturate(z[p] + (step < 3 ? times : (short)(sum + times)));
            }
        }

        return z;
    }
}
