using System.Numerics;

namespace WaveletCodec.Modeling.Quads;

/// <summary>
/// A tail is what a magnitude has above 3. Once its low bits are shifted out, it is its own token if below 16. Larger ones
/// have four tokens to an octave. The bits that a token leaves open are raw.
/// </summary>
internal static class TailCode
{
    public const int Direct = 16;

    [MethodImpl(Kernel.Inline)]
    public static int Token(int tail, int shift)
    {
        int high = tail >> shift, extra = BitOperations.Log2((uint)high) - 2;
        return high < Direct ? high : 4 + (4 * extra) + (high >> extra);
    }

    /// <summary>The least tail of a token, and how many raw bits are added to that.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (long Least, int RawBits) Range(int token, int shift)
    {
        int bits = token < Direct ? shift : Math.Min(shift + (token >> 2) - 2, 30);
        return ((long)(token < Direct ? token : 4 + (token & 3)) << bits, bits);
    }
}
