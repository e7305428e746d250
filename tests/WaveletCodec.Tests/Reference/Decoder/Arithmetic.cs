namespace WaveletCodec.Tests.Reference;

/// <summary>Section 1: the functions that the rest of the format is written in.</summary>
internal static class Arithmetic
{
    public static float Rough(float x) => (float)BitConverter.SingleToInt32Bits(x) / (1 << 23) - 127;

    public static float Log2(float x)
    {
        float r = Rough(x), f = r - MathF.Floor(r);
        return r + f * (1 - f) * 0.34375f;
    }

    public static float Exp2(float p)
    {
        float f = p - MathF.Floor(p);
        return BitConverter.Int32BitsToSingle((int)((p - f * (1 - f) * 0.34375f + 127) * (1 << 23)));
    }

    public static float Logistic(float p) => 1 / (1 + Exp2(Math.Clamp(p, -30, 30)));

    public static float Flip(float x, float sign) => sign < 0 ? -x : x;

    public static int Floor(float x) => (int)MathF.Floor(x);

    public static int Up(int n, int k) => (int)((n + (1L << k) - 1) >> k);

    public static int Mod(int a, int n) => (a % n + n) % n;
}
