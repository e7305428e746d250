namespace WaveletCodec.Tests.Reference;

/// <summary>Section 17: the functions that contexts are made with. Arguments wrap around to 32 bits.</summary>
internal static class Hashes
{
    public const uint G = 0x9E3779B1;

    public static int Is(bool truth) => truth ? 1 : 0;

    public static int Length(long n) => n == 0 ? 0 : 1 + Length(n >> 1);

    public static uint Stir(uint v) => (v * G) ^ ((v * G) >> 15);

    public static uint Join(params long[] values) => values.Skip(1).Aggregate((uint)values[0], (a, b) => uint.RotateLeft(a * G, 13) + (uint)b);

    public static uint Class(int n, int k = 0) => BitConverter.SingleToUInt32Bits(n) >> (23 - k);

    public static int Same(uint[] list, uint color) => list.Select((entry, i) => Is(entry == color) << i).Sum();

    public static float Total(Func<int, float> v) => v(0) + v(4) + (v(2) + v(6)) + (v(1) + v(5) + (v(3) + v(7)));
}
