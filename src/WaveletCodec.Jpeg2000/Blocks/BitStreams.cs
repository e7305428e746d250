using System.Buffers.Binary;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>
/// Takes the stuffed bits out of the streams of a high-throughput block (T.814, 7.1). What is left is a plain string of bits,
/// lowest first, which a decoder can read at any place with one load.
/// </summary>
internal static unsafe class BitStreams
{
    /// <summary>The bytes that a result needs beyond its source's length.</summary>
    public const int Padding = 24;

    private const ulong LowBits = 0x0101010101010101, HighBits = LowBits << 7, SevenBytes = ulong.MaxValue >> 8;

    /// <summary>At least 57 bits from a place on.</summary>
    [MethodImpl(Kernel.Inline)]
    public static ulong Peek(byte* bits, nuint position) => Unsafe.ReadUnaligned<ulong>(bits + (position >> 3)) >> (int)(position & 7);

    /// <summary>Whether any of the lower seven bytes is 0xFF.</summary>
    [MethodImpl(Kernel.Inline)]
    public static bool HasFullByte(ulong bytes) => ((~bytes - LowBits) & bytes & HighBits & SevenBytes) != 0;

    /// <summary>A stream that runs forward, where a byte after 0xFF has seven bits. Returns their count; the filler follows them.</summary>
    [MethodImpl(Kernel.Hot)]
    public static int Forward(ReadOnlySpan<byte> source, Span<byte> result, ulong filler)
    {
        var bits = new Appender(result);
        for (int index = 0, last = 0; index < source.Length;)
        {
            if (last != 0xFF && index + 8 <= source.Length && BinaryPrimitives.ReadUInt64LittleEndian(source[index..]) is var word && !HasFullByte(word))
            {
                bits.Add(word & SevenBytes, 56);
                index += 7;
            }
            else
            {
                int width = last == 0xFF ? 7 : 8;
                last = source[index++];
                bits.Add((uint)last & ((1u << width) - 1), width);
            }
        }

        return bits.Finish(filler);
    }

    /// <summary>A stream that runs backward, where seven ones after a byte above 0x8F stand alone. Zeros follow it.</summary>
    /// <param name="source">The bytes.</param>
    /// <param name="result">Takes the bits.</param>
    /// <param name="last">The byte that counts as read before the first.</param>
    /// <param name="leadingBits">How many bits of that byte's upper half belong to the stream.</param>
    [MethodImpl(Kernel.Hot)]
    public static int Backward(ReadOnlySpan<byte> source, Span<byte> result, int last, int leadingBits)
    {
        var bits = new Appender(result);
        bits.Add((uint)(last >> 4) & ((1u << leadingBits) - 1), leadingBits);
        for (int end = source.Length; end > 0;)
        {
            if (end >= 8 && BinaryPrimitives.ReadUInt64BigEndian(source[(end - 8)..]) is var word && !HasFullByte(word | HighBits))
            {
                bits.Add(word & SevenBytes, 56);
                last = source[end -= 7];
            }
            else
            {
                int width = last > 0x8F && (source[end - 1] & 0x7F) == 0x7F ? 7 : 8;
                last = source[--end];
                bits.Add((uint)last & ((1u << width) - 1), width);
            }
        }

        return bits.Finish(0);
    }

    /// <summary>Builds a string of bits, up to 56 at a time.</summary>
    internal ref struct Appender(Span<byte> bytes)
    {
        private readonly Span<byte> bytes = bytes;
        private ulong pending;
        private int length, count;

        [MethodImpl(Kernel.Inline)]
        public void Add(ulong bits, int width)
        {
            pending |= bits << count;
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.Slice(length, 8), pending);
            count += width;
            length += count >> 3;
            pending >>= count & ~7;
            count &= 7;
        }

        /// <summary>Returns the count of bits, and puts at least 64 of the filler's after them.</summary>
        [MethodImpl(Kernel.Inline)]
        public readonly int Finish(ulong filler)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bytes[length..], pending | (filler << count));
            BinaryPrimitives.WriteUInt64LittleEndian(bytes[(length + 8)..], filler);
            return (8 * length) + count;
        }
    }
}
