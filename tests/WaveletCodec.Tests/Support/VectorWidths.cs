using WaveletCodec.Simd;

namespace WaveletCodec.Tests.Support;

internal static class VectorWidths
{
    /// <summary>The widths in bits that this processor has. A width of 0 is the scalar form.</summary>
    public static int[] Available { get; } = [.. new[] { 128, 256, 512 }.Where(bits => bits <= Kernel.VectorBits)];

    public static void AssertAllAgree<T>(Func<int, T[]> run, object what)
        where T : unmanaged
    {
        T[] scalar = run(0);
        foreach (int bits in Available)
        {
            Codec.AssertSame<T>(scalar, run(bits), $"{what} on {bits} bits");
        }
    }
}
