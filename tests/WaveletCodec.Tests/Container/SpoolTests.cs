using WaveletCodec.Container;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Container;

public sealed class SpoolTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(150_000)]
    [InlineData(1_000_000)]
    public void Bytes_come_back_from_memory_and_from_the_file(int memoryBytes)
    {
        var random = new Random(1);
        byte[] bytes = new byte[400_000];
        random.NextBytes(bytes);
        using var spool = new Spool(memoryBytes);
        for (int start = 0, length; start < bytes.Length; start += length)
        {
            length = Math.Min(bytes.Length - start, random.Pick(0, 1, 65_536, random.Next(70_000)));
            Assert.Equal(start, spool.Append(bytes.AsSpan(start, length)));
        }

        for (int round = 0; round < 30; round++)
        {
            int start = random.Next(bytes.Length);
            byte[] part = new byte[random.Next(bytes.Length - start + 1)];
            spool.Read(start, part);
            AssertSame<byte>(bytes.AsSpan(start, part.Length), part);
        }
    }

    [Fact]
    public void Forgetting_frees_memory_and_keeps_the_later_bytes()
    {
        byte[] bytes = new byte[1_000_000], rest = new byte[300_000];
        new Random(1).NextBytes(bytes);
        var budget = new MemoryBudget(2 * bytes.Length);
        using var scope = MemoryBudget.Use(budget);
        using var spool = new Spool();
        spool.Append(bytes);
        long left = budget.Left;

        spool.ForgetBefore(700_000);
        spool.Read(700_000, rest);

        AssertSame<byte>(bytes.AsSpan(700_000), rest);
        Assert.InRange(budget.Left - left, 550_000, 700_000);
    }
}
