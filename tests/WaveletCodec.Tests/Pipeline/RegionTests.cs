using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Pipeline;

public sealed class RegionTests
{
    [Theory]
    [InlineData(Effort.Fast, null, 1100, 600, 1, null)]
    [InlineData(Effort.Fast, "lossless", 1030, 90, 4, null)]
    [InlineData(Effort.Fast, "9/7", 50, 2600, 2, 7)]
    [InlineData(Effort.Fast, "6/10", 1041, 283, 3, null)]
    [InlineData(Effort.Fast, "6/10", 37, 530, 4, 3)]
    [InlineData(Effort.Fast, "haar", 1600, 40, 3, 2)]
    [InlineData(Effort.Fast, "custom", 1100, 30, 1, 0)]
    [InlineData(Effort.Fast, "db4", 1031, 45, 3, null)]
    [InlineData(Effort.Fast, "pyramid", 301, 203, 4, null)]
    [InlineData(Effort.Balanced, "18/18", 60, 1100, 4, null)]
    [InlineData(Effort.Balanced, "lossless", 1100, 41, 2, 1)]
    [InlineData(Effort.Best, null, 1061, 41, 4, null)]
    [InlineData(Effort.Best, "db2", 45, 431, 1, 3)]
    [InlineData(Effort.Best, "5/3", 31, 1201, 1, 0)]
    public void A_region_equals_the_cropped_whole_at_any_reduction(Effort effort, string? transform, int width, int height, int channels, int? levels)
    {
        var options = new EncodeOptions { Effort = effort, Levels = levels, Tune = channels == 4 ? Tune.Visual : Tune.Psnr };
        options = transform switch
        {
            "lossless" => options with { Target = Target.Lossless },
            "pyramid" => options with { Transform = Transform.Pyramid },
            _ => options with { Filter = Bank(transform) },
        };
        var parts = FileParts.Of(Wavelet.Encode(Pictures.Photo(width, height, new(channels, SampleType.Unsigned8)), options));

        // The encoder is free to leave the restoration filter off.
        byte[] file = (effort == Effort.Best ? parts with { Coding = parts.Coding with { Restoration = 64 } } : parts).ToFile();
        var random = new Random(width);
        foreach (int reduce in new[] { 0, 0, 1, 2, 3, 4, 6, 9, 30 })
        {
            PixelView whole = Decode(file, new() { Reduce = reduce });
            Assert.Equal((Math.Ceiling(width / Math.Pow(2, reduce)), Math.Ceiling(height / Math.Pow(2, reduce))), (whole.Width, whole.Height));
            for (int round = 0; round < 5; round++)
            {
                var (x, columns) = Stretch(random, width);
                var (y, rows) = Stretch(random, height);
                var part = new DecodeOptions { Region = new(x, y, columns, rows), Reduce = reduce, Threads = 1 + (round % 2) };
                AssertSame<int>(whole.Samples(part.Region.Value.Shrink(reduce)), Decode(file, part).Samples(), $"{part.Region} reduced by {reduce}");
            }
        }
    }

    [Theory]
    [InlineData(Effort.Fast, false, Transform.Wavelet)]
    [InlineData(Effort.Fast, false, Transform.Pyramid)]
    [InlineData(Effort.Balanced, false, Transform.Wavelet)]
    [InlineData(Effort.Balanced, true, Transform.Wavelet)]
    public void A_reduced_image_is_a_small_copy_in_every_channel(Effort effort, bool isLossless, Transform transform)
    {
        var layout = new PixelLayout(8, SampleType.Unsigned8) { HasAlpha = true };
        PixelView image = Pictures.From(256, 64, layout, (x, y, channel) => 0.15 + (channel * 0.09) + (x / 2560.0) + (Math.Sin((x + y) * 0.3) * 0.01));
        byte[] file = Wavelet.Encode(image, new() { Effort = effort, Target = isLossless ? Target.Lossless : Target.Quality(90), Transform = transform, Levels = 6 });
        for (int reduce = 1; reduce <= 9; reduce++)
        {
            PixelView small = Decode(file, new() { Reduce = reduce });
            int[] samples = small.Samples();
            for (int index = 0; index < samples.Length; index++)
            {
                double expected = 255 * (0.15 + (index % 8 * 0.09) + (((index / 8 % small.Width) + 0.5) / small.Width / 10));
                Assert.True(Math.Abs(samples[index] - expected) < 14, $"Reduced by {reduce}, sample {index} is {samples[index]}, not about {expected}.");
            }
        }
    }

    [Fact]
    public void Only_the_chunks_that_are_needed_are_read()
    {
        byte[] file = Wavelet.Encode(Pictures.Noise(8192, 64, PixelLayout.Gray8), FastLossless);
        Assert.Equal(file.Length, BytesRead(new()));
        Assert.InRange(BytesRead(new() { Region = new(1200, 10, 100, 20) }), 0, file.Length / 7);
        Assert.InRange(BytesRead(new() { Reduce = 3 }), 0, file.Length / 40);

        long BytesRead(DecodeOptions options)
        {
            using var stream = new TestStream(file) { IsSeekable = true };
            Wavelet.Decode(stream, options).Dispose();
            Assert.Equal(file.Length, stream.Position);
            return stream.BytesRead;
        }
    }

    [Theory]
    [InlineData(-1, 0, 5, 5)]
    [InlineData(0, 0, 0, 5)]
    [InlineData(16, 0, 5, 5)]
    [InlineData(0, 10, 1, 1)]
    [InlineData(5, 5, int.MaxValue, int.MaxValue)]
    public void A_region_outside_the_image_is_refused(int x, int y, int width, int height)
    {
        byte[] file = Wavelet.Encode(Pictures.Photo(20, 10), Fast);
        Assert.Contains("20x10", Assert.Throws<ArgumentException>(() => Decode(file, new() { Region = new(x, y, width, height) })).Message);
    }

    // Ends of the image and edges of tiles are where faults live.
    private static (int Start, int Length) Stretch(Random random, int size)
    {
        int start = Math.Min(size - 1, random.Pick(0, size - 1, random.Pick(256, 512, 1024) + random.Next(-12, 13), random.Next(size), random.Next(size)));
        return (start, Math.Min(size - start, random.Pick(1, 2, random.Next(1, 70), random.Next(1, size + 1))));
    }
}
