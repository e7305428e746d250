using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 8: one step of the inverse transform.</summary>
internal static class Synthesis
{
    public static Plane Step(Header header, Plane lowpass, Plane[] bands)
    {
        if (header.IsPyramid)
        {
            var nothing = new Plane(0, 0);
            var expanded = Join(header, lowpass, [nothing, nothing, nothing], bands[0].Width, bands[0].Height);
            return Plane.Of(expanded.Width, expanded.Height, (x, y) => expanded[x, y] + bands[0][x, y]);
        }

        return Join(header, lowpass, bands, lowpass.Width + bands[0].Width, lowpass.Height + bands[1].Height);
    }

    private static Plane Join(Header header, Plane lowpass, Plane[] bands, int width, int height)
    {
        Plane[] quarters = [lowpass, .. bands];
        var interleaved = Plane.Of(width, height, (x, y) => quarters[x % 2 + y % 2 * 2][x / 2, y / 2]);
        var columns = Plane.Of(width, height, (x, y) => Sample(header, p => interleaved[x, p], height, y));
        return Plane.Of(width, height, (x, y) => Sample(header, p => columns[p, y], width, x));
    }

    /// <summary>One of the <paramref name="n"/> samples that come from as many coefficients.</summary>
    private static float Sample(Header header, Func<int, float> coefficients, int n, int position)
    {
        var (kind, analysis, synthesis) = header.Bank;
        if (kind == BankKind.Orthonormal && n % 2 == 1)
        {
            return position == n - 1 ? coefficients(position) * 0.70710677f : Sample(header, coefficients, n - 1, position);
        }

        int r = position % 2;
        if (header.IsLossless)
        {
            return r == 0 ? Even(position) : Z(position) + MathF.Floor((Even(position - 1) + Even(position + 1)) / 2);
        }

        float sum = 0;
        int reach = Math.Max(analysis.Length, synthesis.Length) / 2 + 1;
        for (int q = -reach; q <= reach; q++)
        {
            sum += Z(position - r + q) * (q % 2 == 0 ? S(r - q) : A(q - r) * (r == 1 ? 1 : -1));
        }

        return sum;

        float Z(int p) => Continue(kind, coefficients, n, p);
        float Even(int p) => Z(p) - MathF.Floor((Z(p - 1) + Z(p + 1) + 2) / 4);
        float S(int p) => Tap(synthesis, p + (synthesis.Length - 1) / 2);
        float A(int p) => Tap(analysis, analysis.Length - 1 - (p + (analysis.Length - 1) / 2));
    }

    private static float Tap(double[] taps, int i) => i >= 0 && i < taps.Length ? (float)taps[i] : 0;

    public static float Continue(BankKind kind, Func<int, float> z, int n, int p)
    {
        switch (kind)
        {
            case BankKind.OddLength when n == 1:
                return p % 2 == 0 ? z(0) : 0;
            case BankKind.OddLength:
                int f = Mod(p, 2 * n - 2);
                return z(f < n ? f : 2 * n - 2 - f);
            case BankKind.EvenLength:
                int j = Mod(p >> 1, n), k = n - 1 - j;
                return p % 2 == 0 ? z(2 * Math.Min(j, k)) : j == k ? 0 : Math.Sign(k - j) * z(2 * Math.Min(j, k) + 1);
            default:
                return z(Mod(p, n));
        }
    }
}
