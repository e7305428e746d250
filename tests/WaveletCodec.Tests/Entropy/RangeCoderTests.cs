using WaveletCodec.Entropy;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Entropy;

public sealed unsafe class RangeCoderTests
{
    [Fact]
    public void Any_mix_of_likely_and_raw_bits_comes_back()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            using var arena = new Arena();
            using var buffer = new CodeBuffer();
            var encoder = new RangeEncoder(buffer);
            int[] written = CodeMix(ref encoder, seed);
            encoder.Finish();
            RangeDecoder decoder = Open(arena, buffer.Bytes);
            AssertSame<int>(written, CodeMix(ref decoder, seed), seed);
        }
    }

    // Reading from just above one half gives values whose interval keeps straddling it, so that the encoder's bytes are 7F FF FF...
    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    [InlineData(200)]
    public void A_carry_runs_back_through_any_number_of_bytes(int zeros)
    {
        using var arena = new Arena();
        using var buffer = new CodeBuffer();
        byte[] number = [0x80, .. new byte[zeros], 0x55];
        var decoder = Open(arena, number);
        var encoder = new RangeEncoder(buffer);
        for (int count = 0; count < 16 * (zeros + 8); count++)
        {
            encoder.Bit(400_000, decoder.Bit(400_000, 0));
        }

        encoder.Finish();
        AssertSame<byte>(number, buffer.Bytes);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(0.999)]
    public void The_size_is_within_two_bytes_of_the_information(double chance)
    {
        using var buffer = new CodeBuffer();
        var (encoder, random) = (new RangeEncoder(buffer), new Random(1));
        double bits = 0;
        for (int count = 0; count < 50_000; count++)
        {
            bits -= Math.Log2(encoder.Bit((int)(chance * IRangeCoder.Total), random.NextDouble() < chance ? 0 : 1) == 0 ? chance : 1 - chance);
        }

        encoder.Finish();
        Assert.Equal(bits / 8, buffer.Length, 2.0);
    }

    internal static RangeDecoder Open(Arena arena, ReadOnlySpan<byte> chunk) =>
        new(arena.Copy<CodeSource>([new(arena.Copy<byte>([.. chunk, .. new byte[CodeSource.Padding]]), chunk.Length, isCut: false)]));

    // A decoder is handed zeros, so that it cannot pass by returning what it was given.
    private static int[] CodeMix<TCoder>(ref TCoder coder, int seed)
        where TCoder : struct, IRangeCoder
    {
        var random = new Random(seed);
        int[] values = new int[seed];
        int given = TCoder.IsEncoder ? 1 : 0;
        foreach (ref int value in values.AsSpan())
        {
            int count = random.Next(25), wanted = random.Pick(0, (1 << count) - 1, random.Next(1 << count));
            value = random.Next(2) == 0
                ? coder.Bit(random.Pick(1, IRangeCoder.Total - 1, random.Next(1, IRangeCoder.Total)), (wanted &= 1) * given)
                : coder.Bits(count, wanted * given);
            Assert.Equal(wanted, value);
        }

        return values;
    }
}
