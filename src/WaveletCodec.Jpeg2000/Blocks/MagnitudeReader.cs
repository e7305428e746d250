using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>The second half of a high-throughput cleanup pass (T.814, 7.3.7 and 7.3.8): the listed quads' magnitudes and signs.</summary>
internal sealed unsafe class MagnitudeReader(Arena arena)
{
    // Every sample at 30 bits, with a stuffed bit in each byte.
    private const int LongestStream = BlockSamples.MostSamples * Canvas.MostBits / 7;

    private readonly byte* bits = arena.Allocate<byte>(LongestStream + BitStreams.Padding);

    /// <summary>Returns false if a magnitude is too large.</summary>
    public bool Read(ReadOnlySpan<byte> stream, ulong* quads, int count, BlockSamples block, int plane, bool useVectors)
    {
        int length = BitStreams.Forward(stream[..Math.Min(stream.Length, LongestStream)], new(bits, LongestStream + BitStreams.Padding), ulong.MaxValue);
        return Read(bits, (nuint)length, quads, quads + count, block.Origin, block.Stride, plane, useVectors && Avx2.IsSupported ? 14 : 0);
    }

    /// <summary>The bound that the row above predicts for a quad's exponents (7.3.7), from the largest exponent there.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int Predict(int largestAbove, uint significant)
    {
        int hasSeveral = -(int)((0xFEE8u >> (int)significant) & 1), excess = (largestAbove - 2) & hasSeveral;
        return 1 + (excess & ~(excess >> 31));
    }

    [MethodImpl(Kernel.Inline)]
    public static int Largest(Vector128<int> values)
    {
        values = Vector128.Max(values, Vector128.Shuffle(values, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Max(values, Vector128.Shuffle(values, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    // A sample's bits are its sign and then its magnitude less one. Past the stream's end they are all ones.
    [MethodImpl(Kernel.Hot)]
    private static bool Read(byte* bits, nuint length, ulong* quad, ulong* end, int* samples, nint stride, int plane, int vectorBound)
    {
        Vector128<int> members = Vector128.Create(1, 2, 4, 8), one = Vector128<int>.One, shift = Vector128.Create(plane), least = Vector128.Create(3 << plane);
        for (nuint position = 0; quad < end; quad++)
        {
            int* top = samples + (*quad >> 32);
            uint code = (uint)*quad;
            int above = Largest(Vector128.Max(Vector128.Load(top - stride - 1) & Vector128.Create(BlockSamples.Magnitude), least));
            int bound = Predict(32 - BitOperations.LeadingZeroCount((uint)(above >> plane) - 2), (code >> 4) & 15) + (int)(code >> 16);
            if (bound + plane > Canvas.MostBits)
            {
                return false;
            }

            if (Avx2.IsSupported && bound <= vectorBound)
            {
                // All four fit one load. Each lane finds its own by the sum of the widths before it.
                Vector128<int> codes = Vector128.Create((int)code), present = Vector128.Equals((codes >> 4) & members, members);
                Vector128<int> widths = (Vector128.Create(bound) + Vector128.Equals((codes >> 12) & members, members)) & present;
                Vector128<int> ends = widths + Sse2.ShiftLeftLogical128BitLane(widths, 4);
                ends += Sse2.ShiftLeftLogical128BitLane(ends, 8);
                Vector256<ulong> word = Vector256.Create(BitStreams.Peek(bits, Math.Min(position, length)));
                word = Avx2.ShiftRightLogicalVariable(word, Avx2.ConvertToVector256Int64(ends - widths).AsUInt64());
                position += (uint)ends.GetElement(3);
                Vector128<int> highest = Avx2.ShiftLeftLogicalVariable(one, widths.AsUInt32());
                Vector128<int> values = Avx2.PermuteVar8x32(word.AsInt32(), Vector256.Create(0, 2, 4, 6, 0, 0, 0, 0)).GetLower() & (highest - one);
                values |= highest & Vector128.Equals((codes >> 8) & members, members);
                values = (Avx2.ShiftLeftLogicalVariable((values | one) + one + one, shift.AsUInt32()) | (values << 31)) & present;
                Vector128<long> rows = Vector128.Shuffle(values, Vector128.Create(0, 2, 1, 3)).AsInt64();
                Unsafe.WriteUnaligned(top, rows.ToScalar());
                Unsafe.WriteUnaligned(top + stride, rows.GetElement(1));
                continue;
            }

            for (int sample = 0; sample < 4; sample++, code >>= 1)
            {
                int present = -(int)((code >> 4) & 1), width = (bound - (int)((code >> 12) & 1)) & present;
                int value = ((int)BitStreams.Peek(bits, Math.Min(position, length)) & ((1 << width) - 1)) | ((int)((code >> 8) & 1) << width);
                position += (uint)width;
                top[((sample & 1) * stride) + (sample >> 1)] = ((((value | 1) + 2) << plane) | (value << 31)) & present;
            }
        }

        return true;
    }
}
