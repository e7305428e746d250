using System.Numerics;
using System.Runtime.Intrinsics;

namespace WaveletCodec.Coders.Graphics;

/// <summary>Makes contexts out of colours and numbers. All of it wraps around at 32 bits.</summary>
internal static class Hashing
{
    public const uint Golden = 0x9E3779B1;

    [MethodImpl(Kernel.Inline)]
    public static uint Stir(uint value) => (value * Golden) ^ ((value * Golden) >> 15);

    [MethodImpl(Kernel.Inline)]
    public static Vector256<uint> Stir(Vector256<uint> values)
    {
        var products = values * Golden;
        return products ^ (products >> 15);
    }

    [MethodImpl(Kernel.Inline)]
    public static uint Join(uint first, uint second) => BitOperations.RotateLeft(first * Golden, 13) + second;

    [MethodImpl(Kernel.Inline)]
    public static uint Join(uint first, uint second, uint third) => Join(Join(first, second), third);

    [MethodImpl(Kernel.Inline)]
    public static uint Join(uint first, uint second, uint third, uint fourth) => Join(Join(first, second, third), fourth);

    [MethodImpl(Kernel.Inline)]
    public static uint Is(bool truth) => Unsafe.BitCast<bool, byte>(truth);

    /// <summary>The magnitude, with neither a branch nor a check for overflow.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int Size(int value) => (value ^ (value >> 31)) - (value >> 31);

    /// <summary>The number of bits in a value that is not negative.</summary>
    [MethodImpl(Kernel.Inline)]
    public static uint Length(int value) => (uint)(32 - BitOperations.LeadingZeroCount((uint)value));

    /// <summary>A class of values: those with the same sign, the same length, and the same few bits after the leading one.</summary>
    [MethodImpl(Kernel.Inline)]
    public static uint Class(int value, int bits = 0) => BitConverter.SingleToUInt32Bits(value) >> (23 - bits);

    /// <summary>One bit for each lane that holds the colour.</summary>
    [MethodImpl(Kernel.Inline)]
    public static uint Matches(Vector256<uint> colors, uint color) => Vector256.Equals(colors, Vector256.Create(color)).ExtractMostSignificantBits();
}
