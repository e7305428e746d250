using System.Numerics;

namespace WaveletCodec.Entropy;

/// <summary>Numbers and flags for either end of a lane coder: an encoder writes what it is given, and a decoder returns what it reads.</summary>
internal static unsafe class LaneFields
{
    extension(ILaneCoder coder)
    {
        public bool Flag(bool isSet) => coder.Bits(1, isSet ? 1 : 0) != 0;

        /// <summary>Up to 32 raw bits, the low 15 first.</summary>
        public uint Word(int count, uint value)
        {
            uint word = 0;
            for (int done = 0; done < count; done += LaneCode.Precision)
            {
                int part = Math.Min(count - done, LaneCode.Precision);
                word |= (uint)coder.Bits(part, (int)(value >> done) & ((1 << part) - 1)) << done;
            }

            return word;
        }

        /// <summary>Many words, of any lengths: a symbol for the low 15 bits of each, even if it has none, and then the rest of each longer one.</summary>
        [MethodImpl(Kernel.Hot)]
        public void Words(int* lengths, uint* values, int count)
        {
            if (coder is LaneDecoder decoder)
            {
                decoder.Read(new RawFinder(lengths, values), count);
            }
            else
            {
                uint* intervals = ((LaneEncoder)coder).Append(count);
                for (int index = 0; index < count; index++)
                {
                    int length = Math.Min(lengths[index], LaneCode.Precision);
                    intervals[index] = LaneCode.RawBits(length, (int)values[index] & ((1 << length) - 1));
                }
            }

            for (int index = new Span<int>(lengths, count).IndexOfAnyExceptInRange(0, LaneCode.Precision); (uint)index < count; index++)
            {
                if (lengths[index] > LaneCode.Precision)
                {
                    values[index] |= coder.Word(lengths[index] - LaneCode.Precision, values[index] >> LaneCode.Precision) << LaneCode.Precision;
                }
            }
        }

        /// <summary>
        /// An Elias gamma code of the value plus one: its length in unary, and its bits below the first.
        /// With <paramref name="lengths"/>, 32 of them, the unary bits learn.
        /// </summary>
        public long Number(uint value, Span<LearningBit> lengths = default)
        {
            int length = 0, wanted = BitOperations.Log2(value + 1ul);
            while (length < 32 && (lengths.IsEmpty ? coder.Flag(length < wanted) : lengths[length].Code(coder, length < wanted)))
            {
                length++;
            }

            return (1L << length) - 1 + coder.Word(length, value + 1);
        }
    }

    private readonly struct RawFinder(int* lengths, uint* values) : ISymbolFinder
    {
        [MethodImpl(Kernel.Inline)]
        public uint Find(nint index, uint slot)
        {
            int length = Math.Min(lengths[index], LaneCode.Precision);
            return LaneCode.RawBits(length, (int)(values[index] = slot >> (LaneCode.Precision - length)));
        }
    }
}

/// <summary>A flag whose chance follows what it has been. It starts even.</summary>
internal struct LearningBit
{
    private const int One = 1 << 22, SlowestShift = 7;

    // The chance of a clear flag, less a half.
    private int lean;
    private int seen;

    public bool Code(ILaneCoder coder, bool isSet)
    {
        int chance = Math.Clamp((lean + (One / 2)) / (One / LaneCode.Total), 1, LaneCode.Total - 1);
        isSet = coder.Bit(chance, isSet ? 1 : 0) != 0;
        seen = Math.Min(seen + 1, 1 << SlowestShift);
        lean += ((isSet ? -One / 2 : One / 2) - lean) >> BitOperations.Log2((uint)seen + 1);
        return isSet;
    }
}
