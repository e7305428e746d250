using System.Runtime.Intrinsics;

namespace WaveletCodec.Files.Deflate;

/// <summary>The checksum of a zlib stream (RFC 1950, section 8.2): the sum of the bytes, and the sum of those running sums.</summary>
internal static class Adler32
{
    public const uint OfNothing = 1;

    private const uint Modulus = 65521;

    // So few vectors cannot overflow 16 bits in the sum of sums.
    private const int Lanes = 16, Stretch = 22 * Lanes;

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        ulong sum = 1, sumOfSums = 0;
        for (; Vector128.IsHardwareAccelerated && bytes.Length >= Stretch; bytes = bytes[Stretch..])
        {
            Vector128<ushort> low = default, high = default, lowSums = default, highSums = default;
            for (int at = 0; at < Stretch; at += Lanes)
            {
                var next = Vector128.Create(bytes.Slice(at, Lanes));
                (low, high) = (low + Vector128.WidenLower(next), high + Vector128.WidenUpper(next));
                (lowSums, highSums) = (lowSums + low, highSums + high);
            }

            // A byte counts once for each byte from it to the end: sixteen for each vector, less its place in its own.
            var (lowFirst, lowLast) = Vector128.Widen(low);
            var (highFirst, highLast) = Vector128.Widen(high);
            var places = Vector128<uint>.Indices;
            var tooMuch = ((lowFirst + lowLast + highFirst + highLast) * places) + (lowLast * 4) + (highFirst * 8) + (highLast * 12);
            sumOfSums = (sumOfSums + (sum * Stretch) + (Lanes * (Total(lowSums) + Total(highSums))) - Vector128.Sum(tooMuch)) % Modulus;
            sum = (sum + Total(low + high)) % Modulus;
        }

        foreach (byte next in bytes)
        {
            sum += next;
            sumOfSums = (sumOfSums + sum) % Modulus;
        }

        return (uint)((sumOfSums << 16) | (sum % Modulus));
    }

    /// <summary>The checksum of two parts, from theirs and the length of the second.</summary>
    public static uint Join(uint first, uint second, long secondLength)
    {
        long carried = (first & 0xFFFF) + Modulus - 1;
        return (uint)((((first >> 16) + (second >> 16) + (carried * (secondLength % Modulus))) % Modulus << 16) | ((carried + (second & 0xFFFF)) % Modulus));
    }

    private static ulong Total(Vector128<ushort> lanes) => Vector128.Sum(Vector128.WidenLower(lanes) + Vector128.WidenUpper(lanes));
}
