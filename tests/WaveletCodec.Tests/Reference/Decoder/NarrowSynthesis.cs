namespace WaveletCodec.Tests.Reference;

/// <summary>Section 8: the narrow levels, whose planes hold signed 16-bit integers.</summary>
internal static class NarrowSynthesis
{
    public static float BandScale(Bank bank, int level, int band) => bank.Kind == BankKind.EvenLength
        ? 32 >> level
        : (level, band) switch { (2, < 2) => 6.053313f, (2, _) => 8, (_, < 2) => 16, _ => 21.145445f };

    public static int Saturate(float value) => (int)Math.Clamp(value, -32768, 32767);

    /// <summary>From the lowpass image of level 2 to that of level 1 or 0.</summary>
    public static Plane Run(Bank bank, Plane lowpass, Decomposition channel, int last)
    {
        float[] scales = bank.Kind == BankKind.EvenLength ? [32, 16, 8] : [32, 12.106627f, 4.580325f];
        Plane image = Plane.Of(lowpass.Width, lowpass.Height, (x, y) => Saturate(MathF.Floor(lowpass[x, y] * scales[2] + 0.5f)));
        for (int level = 2; level > last; level--)
        {
            image = Step(image, channel[level], bank.Kind == BankKind.EvenLength ? Unfold : Lift);
        }

        return Plane.Of(image.Width, image.Height, (x, y) => image[x, y] * (1 / scales[last]));
    }

    private static Plane Step(Plane lowpass, Plane[] bands, Func<int, Func<int, int>, int[]> line)
    {
        Plane[] quarters = [lowpass, .. bands];
        int width = lowpass.Width + bands[0].Width, height = lowpass.Height + bands[1].Height;
        int[][] columns = [.. Enumerable.Range(0, width).Select(x => line(height, y => (int)quarters[x % 2 + y % 2 * 2][x / 2, y / 2]))];
        int[][] rows = [.. Enumerable.Range(0, height).Select(y => line(width, x => columns[x][y]))];
        return Plane.Of(width, height, (x, y) => Saturate(2 * rows[y][x]));
    }

    private static int Times(int v, int w) => (v * w + (1 << 14)) >> 15;

    private static int[] Unfold(int n, Func<int, int> coefficient)
    {
        return [.. Enumerable.Range(0, n).Select(i => i % 2 == 0 ? (short)(Mean(i) - Rise(i)) : Saturate(Mean(i - 1) + Rise(i - 1)))];

        int Mean(int p) => (short)(Times(Z(p), 20154) + Times(Both(p, 2), 1084) + Times(Both(p, 4), 424) + Times(Gap(p + 1, 2), 2896));
        int Rise(int p) => (short)(Times(Z(p + 1), 25837) + Times(Both(p + 1, 2), -1333) + Times(Gap(p, 2), 3287) + Times(Gap(p, 4), -195));
        int Both(int c, int d) => Saturate(Z(c - d) + Z(c + d));
        int Gap(int c, int d) => (short)(Z(c + d) - Z(c - d));
        int Z(int p) => (short)(int)Synthesis.Continue(BankKind.EvenLength, i => coefficient(i), n, p);
    }

    private static int[] Lift(int n, Func<int, int> coefficient)
    {
        int[] z = [.. Enumerable.Range(0, n).Select(coefficient)], weights = [-14533, -28931, 1736, 19206];
        for (int step = 0; step < 4; step++)
        {
            for (int p = step % 2; p < n; p += 2)
            {
                int sum = Saturate(z[p == 0 ? 1 : p - 1] + z[p == n - 1 ? n - 2 : p + 1]), times = Times(sum, weights[step]);
                z[p] = Saturate(z[p] + (step < 3 ? times : (short)(sum + times)));
            }
        }

        return z;
    }
}
