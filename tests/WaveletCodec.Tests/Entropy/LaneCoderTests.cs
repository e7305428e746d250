using WaveletCodec.Entropy;
using WaveletCodec.Support;

namespace WaveletCodec.Tests.Entropy;

public sealed unsafe class LaneCoderTests : IDisposable
{
    private readonly Arena arena = new();

    public static TheoryData<int> LaneCounts => [1, 2, 4, 8, 16, 32];

    public void Dispose() => arena.Dispose();

    [Theory]
    [MemberData(nameof(LaneCounts))]
    public void EveryWayToReadFindsEachSymbolsSlot(int lanes)
    {
        foreach (int count in new[] { 0, 1, 7, 8, 9, 33, 20_000 })
        {
            var symbols = Symbols(count);
            byte[] chunk = Encode(symbols, lanes, usesVectors: true);
            Assert.Equal(Encode(symbols, lanes, usesVectors: false), chunk);
            Assert.Equal(count, CountRight(chunk, symbols, isCut: count > 0));
        }
    }

    [Fact]
    public void AChunkIsNearItsEntropyAndItsLanesFollowItsSize()
    {
        var decoder = new LaneDecoder(arena);
        foreach (var (count, lanes) in new[] { (100, 1), (10_000, 8), (100_000, 32) })
        {
            var (symbols, encoder) = (Symbols(count), new LaneEncoder(arena));
            Array.ForEach(symbols, symbol => encoder.Add(symbol.Start, symbol.Frequency));
            ReadOnlySpan<byte> chunk = encoder.Finish();
            decoder.Start(chunk);
            double ideal = symbols.Sum(symbol => Math.Log2((double)LaneCode.Total / symbol.Frequency)) / 8;
            Assert.Equal(lanes, decoder.Lanes);
            Assert.InRange(chunk.Length, ideal * 0.998, (ideal * 1.002) + (4 * lanes) + 1);
        }
    }

    [Fact]
    public void BitsComeBack()
    {
        var (encoder, decoder) = (new LaneEncoder(arena), new LaneDecoder(arena));
        Code(encoder);
        decoder.Start(encoder.Finish());
        Code(decoder);

        static void Code(ILaneCoder coder)
        {
            var random = new Random(3);
            for (int index = 0; index < 2000; index++)
            {
                int count = index % 31, value = random.Next(1 << count), known = coder is LaneEncoder ? value : 0;
                Assert.Equal(value, coder.Bits(count, known));
                Assert.Equal(value & 1, coder.Bit(random.Next(1, LaneCode.Total), known & 1));
            }
        }
    }

    [Theory]
    [MemberData(nameof(LaneCounts))]
    public void ACutChunkIsRightUntilItSaysOtherwise(int lanes)
    {
        var symbols = Symbols(4000);
        byte[] chunk = Encode(symbols, lanes, usesVectors: true);
        for (int length = 0; length < chunk.Length; length += 97)
        {
            double share = (double)length / chunk.Length;
            Assert.InRange(CountRight(chunk[..length], symbols, isCut: true), (share - 0.1) * symbols.Length, (share + 0.05) * symbols.Length);
        }
    }

    [Fact]
    public void AnyBytesDecode()
    {
        var (random, decoder) = (new Random(5), new LaneDecoder(arena));
        for (int length = 0; length < 300; length++)
        {
            byte[] chunk = new byte[length];
            random.NextBytes(chunk);
            decoder.Start(chunk, isCut: true);
            decoder.Read(new Finder(Symbols(3000), new int[3000], 0), 3000);
            Assert.True(decoder.IsExhausted);
        }
    }

    // Frequencies of every magnitude, with both extremes.
    private static (int Start, int Frequency)[] Symbols(int count)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count)
            .Select(_ => Math.Clamp((int)Math.Pow(2, random.NextDouble() * 16), 1, LaneCode.Total))
            .Select(frequency => (random.Next(LaneCode.Total - frequency + 1), frequency))];
    }

    private byte[] Encode((int Start, int Frequency)[] symbols, int lanes, bool usesVectors)
    {
        var encoder = new LaneEncoder(arena, 4);
        foreach (var batch in symbols.Chunk(21))
        {
            fixed (int* starts = batch.Select(symbol => symbol.Start).ToArray(), frequencies = batch.Select(symbol => symbol.Frequency).ToArray())
            {
                encoder.Add(starts, frequencies, batch.Length);
            }
        }

        return encoder.Finish(lanes, usesVectors).ToArray();
    }

    // Reads by turns in each of the three ways, and returns how many symbols came before the decoder was exhausted.
    private int CountRight(byte[] chunk, (int Start, int Frequency)[] symbols, bool isCut)
    {
        var (decoder, random, slots) = (new LaneDecoder(arena), new Random(1), new int[symbols.Length + LaneCode.MostLanes]);
        decoder.Start(chunk, isCut);
        int done = 0;
        for (int turn = 0; done < symbols.Length; turn++)
        {
            int count = Math.Min(symbols.Length - done, turn % 3 == 0 ? 1 : random.Next(1, 1 + (turn % 3 == 1 ? decoder.Lanes : 150)));
            var batch = symbols[done..(done + count)];
            fixed (int* peeked = slots, starts = batch.Select(symbol => symbol.Start).ToArray(), frequencies = batch.Select(symbol => symbol.Frequency).ToArray())
            {
                if (turn % 3 == 0)
                {
                    slots[done] = decoder.Slot;
                    decoder.Advance(*starts, *frequencies);
                }
                else if (turn % 3 == 1)
                {
                    decoder.Peek(peeked + done, count);
                    decoder.Advance(starts, frequencies, count);
                }
                else
                {
                    decoder.Read(new Finder(symbols, slots, done), count);
                }
            }

            if (decoder.IsExhausted)
            {
                break;
            }

            Assert.All(batch, (symbol, index) => Assert.InRange(slots[done + index] - symbol.Start, 0, symbol.Frequency - 1));
            done += count;
        }

        return done;
    }

    private readonly struct Finder((int Start, int Frequency)[] symbols, int[] slots, int first) : ISymbolFinder
    {
        public uint Find(nint index, uint slot)
        {
            slots[first + index] = (int)slot;
            return LaneCode.Interval(symbols[first + index].Start, symbols[first + index].Frequency);
        }
    }
}
