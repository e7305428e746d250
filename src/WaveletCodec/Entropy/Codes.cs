using System.Numerics;

namespace WaveletCodec.Entropy;

/// <summary>Small codes built on the range coder.</summary>
internal static class Codes
{
    /// <summary>No quantization index is larger, so that floats hold them all exactly.</summary>
    public const int LargestIndex = 1 << 23;

    private const int LongestGolomb = 24;

    // Keeps an adaptive probability away from 0 and 1.
    private const int Margin = 128;

    /// <summary>Codes a bit, and moves its probability by <c>2^-inertia</c> of the way toward what came.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int AdaptiveBit<TCoder>(ref TCoder coder, ref int chanceOfZero, int inertia, int bit)
        where TCoder : struct, IRangeCoder
    {
        // The next bit may have the same context, so as little as possible waits for this one.
        int chance = chanceOfZero, afterZero = (chance << inertia) - chance + IRangeCoder.Total - Margin;
        bit = coder.Bit(chance, bit);
        chanceOfZero = (afterZero - ((IRangeCoder.Total - (2 * Margin)) & -bit)) >> inertia;
        return bit;
    }

    /// <summary>The same for a bit that is zero, through <see cref="IRangeCoder.TryZero"/>. Any other is left uncoded.</summary>
    [MethodImpl(Kernel.Inline)]
    public static bool TryAdaptiveZero<TCoder>(ref TCoder coder, ref int chanceOfZero, int inertia, int bit)
        where TCoder : struct, IRangeCoder
    {
        int chance = chanceOfZero;
        if (!coder.TryZero(chance, bit))
        {
            return false;
        }

        chanceOfZero = chance + ((IRangeCoder.Total - Margin - chance) >> inertia);
        return true;
    }

    /// <summary>An exponential Golomb code, for the rare values past a table's ends. The coder goes by value, to stay in the caller's registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (TCoder Coder, int Value) Golomb<TCoder>(TCoder coder, int order, int value)
        where TCoder : struct, IRangeCoder
    {
        int shifted = value + (1 << order), length = order;
        while (length < LongestGolomb && coder.Bits(1, BitOperations.Log2((uint)shifted) > length ? 1 : 0) == 1)
        {
            length++;
        }

        value = (1 << length) + coder.Bits(length, shifted - (1 << length)) - (1 << order);
        return (coder, value);
    }
}
