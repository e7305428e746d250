namespace WaveletCodec.Transforms;

/// <summary>How a line continues past its ends, chosen so that n samples give n coefficients.</summary>
internal static class Extension
{
    /// <summary>The sample that stands for a position outside a line.</summary>
    public static int Sample(FilterBankKind kind, int position, int length)
    {
        if (length == 1)
        {
            return 0;
        }

        if (kind == FilterBankKind.Orthonormal)
        {
            return Integers.Modulo(position, length & ~1);
        }

        // Odd-length banks mirror about the end samples, even-length banks about the points half a sample outside.
        int repeated = kind == FilterBankKind.EvenLength ? 1 : 0;
        int period = 2 * (length - 1 + repeated);
        int folded = Integers.Modulo(position, period);
        return folded < length ? folded : period - repeated - folded;
    }

    /// <summary>The same for coefficients, lowpass at even positions and highpass at odd ones. A sign of 0 means zero.</summary>
    public static (int Position, int Sign) Coefficient(FilterBankKind kind, int position, int length)
    {
        int isHigh = position & 1;
        if (kind != FilterBankKind.EvenLength)
        {
            return (Sample(kind, position, length), length == 1 ? 1 - isHigh : 1);
        }

        // An even-length bank's highpass is antisymmetric, so it is zero on the mirror that ends an odd line.
        int pair = Integers.Modulo(position >> 1, length), mirrored = length - 1 - pair;
        return ((2 * Math.Min(pair, mirrored)) + isHigh, isHigh == 0 ? 1 : Math.Sign(mirrored - pair));
    }

    /// <summary>Whether the last sample stands outside the period and passes to the lowpass band alone.</summary>
    public static bool HasLoneSample(FilterBankKind kind, int length) => kind == FilterBankKind.Orthonormal && length % 2 == 1;
}
