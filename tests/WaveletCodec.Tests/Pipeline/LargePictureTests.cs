using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Pipeline;

/// <summary>A large picture's file starts with all of it, coarsely, and each further layer doubles the resolution.</summary>
public sealed class LargePictureTests
{
    private static readonly PixelView Large = Pictures.Photo(4200, 700, PixelLayout.Gray8);
    private static readonly byte[] LargeFile = Wavelet.Encode(Large, Fast with { Target = Target.BitsPerPixel(1), Tune = Tune.Psnr });

    [Theory]
    [InlineData(2, 5)]
    [InlineData(10, 3)]
    public void The_first_bytes_hold_a_small_copy_of_the_whole_picture(int percent, int reduce)
    {
        Memory<byte> start = LargeFile.AsMemory(0, LargeFile.Length * percent / 100);

        AssertSame(Decode(LargeFile, new() { Reduce = reduce }), Decode(start, Partial with { Reduce = reduce }));
        Assert.InRange(Pictures.Psnr(Large, Decode(start, Partial)), 22, 99);
    }

    [Fact]
    public void Each_halving_reads_less_even_past_the_last_level()
    {
        long[] bytes = [.. Enumerable.Range(0, 8).Select(BytesRead)];

        Assert.InRange(Wavelet.Identify(LargeFile).Levels, 0, 5);
        Assert.All(bytes.Zip(bytes[1..]), pair => Assert.InRange(pair.Second, 1, 0.85 * pair.First));

        static long BytesRead(int reduce)
        {
            using var stream = new TestStream(LargeFile) { IsSeekable = true };
            Wavelet.Decode(stream, new() { Reduce = reduce }).Dispose();
            return stream.BytesRead;
        }
    }
}
