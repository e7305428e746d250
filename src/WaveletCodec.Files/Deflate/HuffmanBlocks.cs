using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace WaveletCodec.Files.Deflate;

/// <summary>Writes Deflate blocks that have a Huffman code of their own and no repeats but runs of one byte (RFC 1951, section 3.2.7).</summary>
internal sealed class HuffmanBlocks
{
    // Four codes and the bits of an unfinished byte fit one 64-bit word.
    private const int LongestCode = 14, EndOfBlock = 256, Symbols = 286;
    private const int BlockBytes = 1 << 16, HeaderBytes = 160;

    // A shorter run takes about as many bits as its bytes do.
    private const int ShortestRun = 8, LongestRun = 258;

    private readonly (int Start, int Length)[] runs = new (int, int)[BlockBytes / ShortestRun];
    private readonly int[] tallies = new int[4 * 256], counts = new int[Symbols], weights = new int[2 * Symbols], parents = new int[2 * Symbols];
    private readonly long[] order = new long[Symbols];
    private readonly byte[] lengths = new byte[Symbols];
    private readonly uint[] codes = new uint[Symbols];

    /// <summary>The room to offer, which also suffices for the library's Deflate.</summary>
    public static int MostBytes(int bytes) => bytes + (bytes / 7) + (HeaderBytes * (2 + (bytes / BlockBytes)));

    /// <summary>Whether a good part of the bytes lies in long runs, going by a sample.</summary>
    public static bool IsMostlyRuns(ReadOnlySpan<byte> bytes)
    {
        const int Run = 32, Stride = 509;
        int found = 0;
        for (int at = 0; at + Run <= bytes.Length; at += Stride)
        {
            found += bytes.Slice(at, Run).ContainsAnyExcept(bytes[at]) ? 0 : 1;
        }

        return found > bytes.Length / Stride / 8;
    }

    /// <summary>Returns the length. An empty stored block at the end brings the stream to a whole byte.</summary>
    public int Write(ReadOnlySpan<byte> bytes, Span<byte> destination)
    {
        var bits = new BitWriter(destination);
        for (int at = 0; at < bytes.Length; at += BlockBytes)
        {
            var block = bytes.Slice(at, Math.Min(BlockBytes, bytes.Length - at));
            var found = runs.AsSpan(0, FindRuns(block));
            Count(block, found);
            ChooseLengths();
            AssignCodes();
            WriteHeader(ref bits);
            bits = WriteSymbols(block, found, bits);
        }

        bits.Write(0, 3);
        bits.Write(0xFFFF0000UL << bits.ToWholeByte, 32 + bits.ToWholeByte);
        return bits.Length;
    }

    // Section 3.2.5: the symbol for a length, and how many of the length's lowest bits follow it.
    private static (int Symbol, int ExtraBits) LengthCode(int length)
    {
        int extra = Math.Max(0, BitOperations.Log2((uint)length - 3) - 2);
        return length == LongestRun ? (Symbols - 1, 0) : (EndOfBlock + 1 + (4 * extra) + ((length - 3) >> extra), extra);
    }

    private int FindRuns(ReadOnlySpan<byte> block)
    {
        int count = 0, lanes = Vector256<byte>.Count;
        for (int at = 1; at + lanes <= block.Length;)
        {
            // A bit stays set where eight bytes in a row each repeat the one before.
            uint starts = Vector256.Equals(Vector256.Create(block.Slice(at, lanes)), Vector256.Create(block.Slice(at - 1, lanes))).ExtractMostSignificantBits();
            starts &= starts >> 1;
            starts &= starts >> 2;
            starts &= starts >> 4;
            if (starts == 0)
            {
                at += lanes - ShortestRun + 1;
                continue;
            }

            at += BitOperations.TrailingZeroCount(starts);
            int length = block.Slice(at, Math.Min(LongestRun, block.Length - at)).CommonPrefixLength(block[(at - 1)..]);
            runs[count++] = (at, length);
            at += length;
        }

        return count;
    }

    // Four tables, so that a run of one value does not wait for its own count.
    private void Count(ReadOnlySpan<byte> block, ReadOnlySpan<(int Start, int Length)> found)
    {
        var tables = tallies.AsSpan(0, 4 * 256);
        tables.Clear();
        foreach (uint four in MemoryMarshal.Cast<byte, uint>(block))
        {
            tables[(byte)four]++;
            tables[256 + (byte)(four >> 8)]++;
            tables[512 + (byte)(four >> 16)]++;
            tables[768 + (byte)(four >> 24)]++;
        }

        foreach (byte last in block[(block.Length & ~3)..])
        {
            tables[last]++;
        }

        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            counts[symbol] = symbol < EndOfBlock ? tables[symbol] + tables[256 + symbol] + tables[512 + symbol] + tables[768 + symbol] : symbol == EndOfBlock ? 1 : 0;
        }

        foreach (var (start, length) in found)
        {
            counts[block[start]] -= length;
            counts[LengthCode(length).Symbol]++;
        }
    }

    // Huffman's merging, from two sorted queues. Where a code comes out too long, rare symbols are counted as commoner.
    private void ChooseLengths()
    {
        int used = 0;
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            order[used] = ((long)counts[symbol] << 16) | (uint)symbol;
            used += counts[symbol] > 0 ? 1 : 0;
        }

        Array.Sort(order, 0, used);
        Array.Clear(lengths);
        for (int least = 4, longest = int.MaxValue; longest > LongestCode; least *= 2)
        {
            for (int leaf = 0; leaf < used; leaf++)
            {
                weights[leaf] = Math.Max(least, (int)(order[leaf] >> 16));
            }

            int root = (2 * used) - 2;
            for (int node = used, leaf = 0, merged = used; node <= root; node++)
            {
                weights[node] = 0;
                for (int side = 0; side < 2; side++)
                {
                    int child = leaf < used && (merged == node || weights[leaf] <= weights[merged]) ? leaf++ : merged++;
                    (weights[node], parents[child]) = (weights[node] + weights[child], node);
                }
            }

            // The weights now become depths.
            (weights[root], longest) = (0, 0);
            for (int node = root - 1; node >= 0; node--)
            {
                longest = Math.Max(longest, weights[node] = weights[parents[node]] + 1);
            }
        }

        for (int leaf = 0; leaf < used; leaf++)
        {
            lengths[(ushort)order[leaf]] = (byte)weights[leaf];
        }
    }

    // Section 3.2.2. An entry is the code, with its first bit lowest, above a byte that holds its length.
    private void AssignCodes()
    {
        Span<uint> next = stackalloc uint[LongestCode + 2];
        foreach (byte length in lengths)
        {
            next[length + 1] += length > 0 ? 1u : 0;
        }

        for (int length = 2; length < next.Length; length++)
        {
            next[length] = (next[length - 1] + next[length]) << 1;
        }

        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            codes[symbol] = (Reversed(next[lengths[symbol]]++, lengths[symbol]) << 8) | lengths[symbol];
        }
    }

    // The lengths are themselves given in a flat code of four bits, and the one distance has a code of one bit.
    private void WriteHeader(ref BitWriter bits)
    {
        const int OwnCode = 2 << 1, AllSymbols = (Symbols - 257) << 3, AllNineteenLengths = 15 << 13;
        bits.Write(OwnCode | AllSymbols | AllNineteenLengths, 17);
        for (int index = 0; index < 19; index++)
        {
            bits.Write(index < 3 ? 0u : 4, 3);
        }

        foreach (byte length in lengths)
        {
            bits.Write(Reversed(length, 4), 4);
        }

        bits.Write(Reversed(1, 4), 4);
    }

    private BitWriter WriteSymbols(ReadOnlySpan<byte> block, ReadOnlySpan<(int Start, int Length)> found, BitWriter bits)
    {
        int at = 0;
        foreach (var (start, length) in found)
        {
            WriteBytes(block[at..start], ref bits);
            var (symbol, extra) = LengthCode(length);
            uint code = codes[symbol];
            bits.Write((code >> 8) | (uint)(((length - 3) & ((1 << extra) - 1)) << (byte)code), (byte)code + extra + 1);
            at = start + length;
        }

        WriteBytes(block[at..], ref bits);
        bits.Write(codes[EndOfBlock] >> 8, (byte)codes[EndOfBlock]);
        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteBytes(ReadOnlySpan<byte> block, ref BitWriter bits)
    {
        var table = codes.AsSpan(0, Symbols);
        int at = 0;
        for (; at + 4 <= block.Length; at += 4)
        {
            uint four = BinaryPrimitives.ReadUInt32LittleEndian(block[at..]);
            uint first = table[(byte)four], second = table[(byte)(four >> 8)], third = table[(byte)(four >> 16)], fourth = table[(byte)(four >> 24)];

            // A shift takes only the lowest bits of its count, which are the length.
            ulong early = (first >> 8) | ((ulong)(second >> 8) << (int)first), late = (third >> 8) | ((ulong)(fourth >> 8) << (int)third);
            bits.Write(early | (late << (int)(first + second)), (byte)(first + second + third + fourth));
        }

        foreach (byte last in block[at..])
        {
            bits.Write(table[last] >> 8, (byte)table[last]);
        }
    }

    private static uint Reversed(uint code, int length)
    {
        uint reversed = 0;
        for (int bit = 0; bit < length; bit++)
        {
            reversed = (reversed << 1) | ((code >> bit) & 1);
        }

        return reversed;
    }

    private ref struct BitWriter(Span<byte> destination)
    {
        private readonly Span<byte> destination = destination;
        private ulong pending;
        private int held;

        public int Length { get; private set; }

        public readonly int ToWholeByte => -held & 7;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(ulong value, int count)
        {
            pending |= value << held;
            held += count;
            BinaryPrimitives.WriteUInt64LittleEndian(destination[Length..], pending);
            Length += held >> 3;
            pending >>= held & ~7;
            held &= 7;
        }
    }
}
