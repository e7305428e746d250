using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using WaveletCodec.Transforms;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Pipeline;

/// <summary>Rows pass through rings that keep only a part of the image. None of that may show in the result.</summary>
public sealed class StreamingTests
{
    private static readonly PixelView Tall = Pictures.Noise(9, 9001, PixelLayout.Gray8);

    public static TheoryData<int> Levels => [.. Enumerable.Range(0, 11)];

    [Theory]
    [MemberData(nameof(Levels))]
    public void The_streamed_transform_equals_the_whole_one(int levels)
    {
        var random = new Random(levels);
        foreach (string name in new[] { "haar", "5/3", "10/18", "17/11", "db3" })
        {
            WaveletCoding coding = EncoderChoices.Coding(Tall.Info(), Fast with { Filter = Bank(name), Levels = levels }, 1);
            var whole = Subbands.Analyze([.. Tall.Samples().Select(sample => sample - 128f)], Tall.Width, Tall.Height, Bank(name), levels);
            using var analysis = new ImageAnalysis(coding, new Workers(random.Pick(1, 1, 2)));
            int tiles = 0;
            for (int y = 0, rows; y < Tall.Height; y += rows)
            {
                rows = Math.Min(random.Pick(1, 7, 32, 500), Tall.Height - y);
                foreach (var (first, end) in analysis.Push(new Strip(Tall, y, rows)))
                {
                    for (Assert.Equal(tiles, first); tiles < end; tiles++)
                    {
                        AssertSameBands(whole, analysis.Coefficients, coding.Tiles.Area(tiles));
                    }
                }
            }

            Assert.Equal(coding.Tiles.Count, tiles);
        }
    }

    [Theory]
    [MemberData(nameof(Levels))]
    public void Tall_images_come_back_at_any_level_count(int levels)
    {
        foreach (int threads in new[] { 1, 2 })
        {
            AssertSame(Tall, Decode(Wavelet.Encode(Tall, FastLossless with { Levels = levels, Threads = threads }), new() { Threads = threads }));
            foreach (string name in new[] { "haar", "18/18" })
            {
                byte[] file = Wavelet.Encode(Tall, Fast with { Target = Target.Quality(100), Filter = Bank(name), Levels = levels, Threads = threads });
                Assert.InRange(Tall.Samples().Zip(Decode(file, new() { Threads = threads }).Samples(), (left, right) => Math.Abs(left - right)).Max(), 0, 7);
            }
        }
    }

    [Theory]
    [InlineData(Effort.Fast, false)]
    [InlineData(Effort.Balanced, true)]
    [InlineData(Effort.Best, false)]
    public void Band_heights_and_thread_counts_change_neither_bytes_nor_pixels(Effort effort, bool isLossless)
    {
        var options = new EncodeOptions { Effort = effort, Target = isLossless ? Target.Lossless : Target.Quality(60), Threads = 1 };
        foreach (PixelView image in new[] { Pictures.Photo(35, 2100, PixelLayout.Rgba8), Pictures.Photo(1100, 70) })
        {
            byte[] file = Wavelet.Encode(image, options);
            PixelView decoded = Decode(file, new() { Threads = 1 });
            foreach (var (rows, threads) in new[] { (1, 2), (33, 3), (1000, 8) })
            {
                AssertSame<byte>(file, WriteInBands(image, options with { Threads = threads }, rows), rows);
                using var reader = new WaveletReader(new MemoryStream(file), new() { Threads = threads });
                PixelBuffer band = Pictures.Blank(image.Width, rows, image.Layout);
                List<byte> pixels = [];
                while (reader.ReadRows(band) is > 0 and var count)
                {
                    pixels.AddRange(band.Pixels.Span[..(count * band.View.Stride)]);
                }

                AssertSame<byte>(decoded.Pixels.Span, [.. pixels], rows);
            }
        }
    }

    [Fact]
    public void A_search_gives_the_same_file_from_memory_a_row_source_and_a_writer()
    {
        PixelView image = Pictures.Photo(40, 3000);
        foreach (Target target in new[] { Target.BitsPerPixel(1), Target.Psnr(35) })
        {
            EncodeOptions options = Fast with { Target = target };
            byte[] file = Wavelet.Encode(image, options with { Threads = 4 });
            using var output = new MemoryStream();
            Wavelet.Encode(image.Info(), (first, _, rows) => image.Pixels.Span.Slice(first * image.Stride, rows.Length).CopyTo(rows), output, options with { Threads = 1 });
            AssertSame<byte>(file, output.ToArray(), target);
            AssertSame<byte>(file, WriteInBands(image, options, 77), target);
        }
    }

    [Fact]
    public void A_writer_keeps_planes_apart_while_it_searches()
    {
        EncodeOptions options = Fast with { Target = Target.Psnr(35) };
        PixelView planar = Pictures.Photo(50, 150, PixelLayout.Rgb16 with { IsPlanar = true }, padding: 6);
        using var output = new MemoryStream();
        using var writer = new WaveletWriter(output, planar.Info(), options);
        writer.WriteRows(planar);
        writer.Complete();
        AssertSame<byte>(Wavelet.Encode(Pictures.Photo(50, 150, PixelLayout.Rgb16), options), output.ToArray());
    }

    private static byte[] WriteInBands(PixelView image, EncodeOptions options, int rows)
    {
        using var output = new MemoryStream();
        using var writer = new WaveletWriter(output, image.Info(), options);
        for (int y = 0; y < image.Height; y += rows)
        {
            writer.WriteRows(image.Rows(y, Math.Min(rows, image.Height - y)));
        }

        Assert.Equal(writer.Complete().Length, output.Length);
        return output.ToArray();
    }

    private static void AssertSameBands(Subbands whole, Coefficients streamed, Region tile)
    {
        Compare(whole.Lowpass, BandRows.Of(streamed.Lowpass(0)), tile.Shrink(whole.Levels));
        for (int level = 1; level <= whole.Levels; level++)
        {
            for (int band = 0; band < 3; band++)
            {
                Compare(whole.Detail(level, (Orientation)band), streamed.Rows(level, 0, band), streamed.Shape.Band(tile, level, band));
            }
        }

        static void Compare(Subband expected, BandRows actual, Region area)
        {
            float[] row = new float[expected.Width];
            for (int y = area.Y; y < area.Bottom; y++)
            {
                // A compact level holds the nearest that its integers can.
                float[] exact = expected.Samples.Slice(y * expected.Width, expected.Width).ToArray();
                actual.Read(0, y, row);
                AssertSame<float>(actual.IsNarrow ? Array.ConvertAll(exact, value => MathF.Floor((value * actual.Scale) + 0.5f) / actual.Scale) : exact, row, y);
            }
        }
    }
}
