using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Small codes built on the range decoder (format, section 4).</summary>
internal static class RangeCodes
{
    private const int LongestGolomb = 24;

    // Keeps an adaptive probability away from 0 and 1.
    private const int Margin = 128;

    /// <summary>Reads a bit, and moves its probability by <c>2^-inertia</c> of the way toward what came.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int AdaptiveBit(ref RangeDecoder decoder, ref int chanceOfZero, int inertia)
    {
        // The next bit may have the same context, so as little as possible waits for this one.
        int chance = chanceOfZero, afterZero = (chance << inertia) - chance + IRangeCoder.Total - Margin, bit = decoder.Bit(chance, 0);
        chanceOfZero = (afterZero - ((IRangeCoder.Total - (2 * Margin)) & -bit)) >> inertia;
        return bit;
    }

    /// <summary>The same for a bit that is zero. Any other is left unread.</summary>
    [MethodImpl(Kernel.Inline)]
    public static bool TryAdaptiveZero(ref RangeDecoder decoder, ref int chanceOfZero, int inertia)
    {
        int chance = chanceOfZero;
        if (!decoder.TryZero(chance))
        {
            return false;
        }

        chanceOfZero = chance + ((IRangeCoder.Total - Margin - chance) >> inertia);
        return true;
    }

    /// <summary>An exponential Golomb code, for the rare values past a table's ends. The decoder goes by value, to stay in the caller's registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (RangeDecoder Decoder, int Value) Golomb(RangeDecoder decoder, int order)
    {
        int length = order;
        while (length < LongestGolomb && decoder.Bits(1, 0) == 1)
        {
            length++;
        }

        int value = (1 << length) + decoder.Bits(length, 0) - (1 << order);
        return (decoder, value);
    }
}
