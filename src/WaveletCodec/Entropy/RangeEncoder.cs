using System.Runtime.InteropServices;

namespace WaveletCodec.Entropy;

/// <summary>Narrows a 64-bit interval, and writes 32 bits whenever the range falls below 2^32.</summary>
internal struct RangeEncoder(CodeBuffer buffer) : IRangeCoder
{
    // Not a reference, which would cost a write barrier each time that a kernel hands its copy of the coder back.
    private readonly GCHandle<CodeBuffer> output = buffer.Handle;
    private ulong low;
    private ulong range = ulong.MaxValue;

    // Whether low has overflowed since the last word, which it can do only once.
    private bool carry;

    public static bool IsEncoder => true;

    public readonly bool IsExhausted => false;

    [MethodImpl(Kernel.Inline)]
    public int Bit(int chanceOfZero, int bit)
    {
        // Masks, since a branch on the bit would be mispredicted as often as the bit is a surprise.
        ulong bound = (range >> IRangeCoder.Precision) * (uint)chanceOfZero, isOne = (ulong)-(long)bit;
        Narrow(bound & isOne, bound ^ ((bound ^ (range - bound)) & isOne));
        return bit;
    }

    [MethodImpl(Kernel.Inline)]
    public int Bits(int count, int value)
    {
        ulong part = range >> count;
        Narrow(part * (uint)value, part);
        return value;
    }

    /// <summary>Ends with the shortest number in the interval. A decoder supplies the zero bytes that follow.</summary>
    public void Finish()
    {
        ulong dropped = ulong.MaxValue;
        while (((0 - low) & dropped) >= range)
        {
            dropped >>= 8;
        }

        ulong rounded = low + ((0 - low) & dropped);
        output.Target.Append((uint)(rounded >> 32), carry || rounded < low);
        output.Target.TrimZeros();
    }

    [MethodImpl(Kernel.Inline)]
    private void Narrow(ulong start, ulong size)
    {
        (low, range) = (low + start, size);
        carry |= low < start;
        if (range <= uint.MaxValue)
        {
            output.Target.Append((uint)(low >> 32), carry);
            (low, range, carry) = (low << 32, range << 32, false);
        }
    }
}
