using System.Numerics;
using WaveletCodec.Jpeg2000.Blocks;
using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Support;

namespace WaveletCodec.Jpeg2000.Tests;

/// <summary>The two block coders, on blocks of every shape, depth and density.</summary>
public sealed class BlockTests
{
    [Fact]
    public void Each_cut_of_a_part_1_block_gives_the_planes_before_it()
    {
        using var arena = new Arena();
        BlockSamples source = new(arena), result = new(arena);
        (ClassicEncoder encoder, ClassicDecoder decoder) = (new(arena, source), new(arena, result));
        foreach (Random random in Seeds(120))
        {
            (int planes, BandKind kind) = (Fill(source, random, mostBits: 29), (BandKind)random.Next(4));
            List<Cut> cuts = [];
            byte[] bytes = encoder.Encode(kind, planes, null, cuts).ToArray();
            foreach (int dropped in (int[])[0, random.Next(planes)])
            {
                Cut cut = cuts[3 * (planes - 1 - dropped)];
                result.Start(source.Width, source.Height);
                Assert.True(decoder.Decode(new(kind, BlockStyle.None, planes - 1, new[] { new Piece(0, cut.Passes, cut.Length) }, bytes.AsMemory(0, cut.Length))));
                AssertDecoded(source, result, dropped);
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_high_throughput_block_comes_back_with_vectors_and_without(bool usesVectors)
    {
        using var arena = new Arena();
        BlockSamples source = new(arena), result = new(arena);
        (HighThroughputEncoder encoder, HighThroughputDecoder decoder) = (new(arena, source), new(arena, result) { UsesVectors = usesVectors });
        foreach (Random random in Seeds(300))
        {
            Fill(source, random, mostBits: 27);
            byte[] bytes = encoder.Encode().ToArray();
            result.Start(source.Width, source.Height);
            Assert.True(decoder.Decode(new(BandKind.LL, BlockStyle.HighThroughput, 0, new[] { new Piece(0, 1, bytes.Length) }, bytes)));
            AssertDecoded(source, result, dropped: 0);
        }
    }

    // In the checked mode this also shows that no byte leads outside a buffer.
    [Fact]
    public void Any_bytes_in_any_style_leave_the_border_of_a_block_blank()
    {
        using var arena = new Arena();
        var result = new BlockSamples(arena);
        (ClassicDecoder classic, HighThroughputDecoder highThroughput) = (new(arena, result), new(arena, result));
        int accepted = 0;
        foreach (Random random in Seeds(1500))
        {
            Start(result, random);
            byte[] bytes = [.. Enumerable.Range(0, random.Pick(9, 200, 5000)).Select(_ => random.Next(8) == 0 ? random.Pick<byte>(0, 0x7F, 0xFF) : (byte)random.Next(256))];
            int cleanup = random.Next(2, bytes.Length), suffix = random.Next(2, Math.Min(cleanup, 4079) + 1);
            (bytes[cleanup - 1], bytes[cleanup - 2]) = ((byte)(suffix >> 4), (byte)(suffix & 15));
            bool isClassic = random.Next(4) == 0;
            var style = (BlockStyle)random.Next(32) & ~BlockStyle.TerminateEachPass;
            Piece[] pieces = [new(0, 1, cleanup), new(1, random.Next(1, isClassic ? 20 : 3), bytes.Length - cleanup)];
            var block = new CodedBlock((BandKind)random.Next(4), style, random.Next(Canvas.MostBits), pieces, bytes);
            accepted += (isClassic ? classic.Decode(block) : highThroughput.Decode(block)) ? 1 : 0;
            Assert.False(result.Row(-1).ContainsAnyExcept(0) || result.Row(result.Height + 1).ContainsAnyExcept(0));
        }

        Assert.InRange(accepted, 400, 1400);
    }

    private static IEnumerable<Random> Seeds(int count) => Enumerable.Range(0, count).Select(seed => new Random(seed));

    private static void Start(BlockSamples block, Random random)
    {
        int across = random.Next(2, 11);
        int Side(int bits) => random.Next(2) == 0 ? 1 << bits : random.Next(1, (1 << bits) + 1);
        block.Start(Side(across), Side(12 - across));
    }

    // Returns the bits of the largest magnitude.
    private static int Fill(BlockSamples block, Random random, int mostBits)
    {
        Start(block, random);
        (int bits, double share, bool isEven) = (random.Pick(1, 2, 3, 8, 15, mostBits), random.Pick(0.002, 0.1, 0.6, 1), random.Next(2) == 0);
        int all = 0;
        for (int y = 0; y < block.Height; y++)
        {
            foreach (ref int sample in block.Row(y))
            {
                int magnitude = all == 0 || random.NextDouble() < share ? random.Next(1, 1 << (isEven ? bits : random.Next(1, bits + 1))) : 0;
                (sample, all) = (magnitude == 0 ? 0 : magnitude | (random.Next(2) << 31), all | magnitude);
            }
        }

        return BitOperations.Log2((uint)all) + 1;
    }

    private static void AssertDecoded(BlockSamples source, BlockSamples result, int dropped)
    {
        for (int y = 0; y < source.Height; y++)
        {
            int[] expected = Array.ConvertAll(source.Row(y).ToArray(), sample =>
                (sample & BlockSamples.Magnitude) >> dropped is > 0 and int known ? (sample & BlockSamples.Sign) | (((2 * known) + 1) << dropped) : 0);
            Assert.True(result.Row(y).SequenceEqual(expected), $"Row {y} of {source.Width}x{source.Height} differs.");
        }
    }
}
