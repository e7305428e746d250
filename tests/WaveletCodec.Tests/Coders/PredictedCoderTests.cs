using WaveletCodec.Coders.Predicted;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Coders;

public class PredictedCoderTests
{
    public static TheoryData<string> EachPicture => [.. Samplers.Names];

    [Theory]
    [MemberData(nameof(EachPicture))]
    public void Every_bit_comes_back_and_any_bound_holds(string name)
    {
        PixelView picture = Samplers.Named(name);
        foreach (Effort effort in Enum.GetValues<Effort>())
        {
            AssertSame(picture.Pixels.Span, Decode(Encode(picture, effort), picture).Pixels.Span, effort);
            foreach (double bound in picture.Layout.IsFloat ? [1e-3, 0.3, 7, 1e30] : new[] { 1, 4, 300, 1e12 })
            {
                Assert.All(Measurements.Errors(picture, Decode(Encode(picture, effort, bound), picture)), error => Assert.InRange(error, 0, bound));
            }
        }
    }

    [Theory]
    [MemberData(nameof(EachPicture))]
    public void Every_vector_width_writes_and_reads_the_same(string name)
    {
        PixelView picture = Samplers.Named(name);
        foreach (var (effort, bound) in new[] { (Effort.Fast, 0), (Effort.Fast, 2), (Effort.Balanced, 2), (Effort.Best, 0) })
        {
            byte[] chunk = Encode(picture, effort, bound);
            VectorWidths.AssertAllAgree(bits => Encode(picture, effort, bound, new() { VectorBits = bits }), (effort, bound));
            VectorWidths.AssertAllAgree(bits => Decode(chunk, picture, new() { VectorBits = bits }).Pixels.ToArray(), (effort, bound));
        }
    }

    [Fact]
    public void Any_bound_holds_on_any_mix_of_magnitudes_and_odd_values()
    {
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            var type = random.Pick(Enum.GetValues<SampleType>());
            var plain = new PixelLayout(random.Pick(1, 1, 3), type);
            double size = Math.ScaleB(plain.Most, -random.Next(plain.IsFloat ? 45 * plain.BytesPerSample * plain.BytesPerSample / 3 : 8 * plain.BytesPerSample));
            double offset = random.Pick(0, -0.5, -1, 1000) * size, grain = random.Pick(0, 0, size / 16, size / 1000), oddShare = random.Pick(0, 0.01, 0.3);
            double noData = random.Pick(0, 7, plain.Least, plain.Most), bound = random.Pick(0, 1, size * Math.ScaleB(random.NextDouble(), -random.Next(26)));
            double[] odd = plain.IsFloat ? [noData, plain.Least, plain.Most, -0.0, double.NaN, double.NegativeInfinity] : [noData, plain.Least, plain.Most];
            PixelView picture = Measurements.From(random.Next(1, 30), random.Next(1, 20), random.Next(2) == 0 ? plain : plain with { NoData = noData }, (x, y, channel) =>
            {
                double value = offset + (size * Measurements.Ground(x, y, channel));
                return random.NextDouble() < oddShare ? random.Pick(odd) : Math.Clamp(grain > 0 ? Math.Round(value / grain) * grain : value, plain.Least, plain.Most);
            });
            bound = plain.IsFloat ? bound : Math.Floor(bound);

            PixelView decoded = Decode(Encode(picture, random.Pick(Enum.GetValues<Effort>()), bound), picture);

            Assert.True(bound > 0 ? Measurements.Errors(picture, decoded).All(error => error <= bound) : picture.Pixels.Span.SequenceEqual(decoded.Pixels.Span), $"Seed {seed}");
        }
    }

    [Fact]
    public void Any_pattern_of_bits_is_a_float_that_comes_back()
    {
        byte[] bytes = [.. Samplers.Named("light").Pixels.Span];
        var random = new Random(1);
        foreach (uint odd in new uint[] { 0x7FC12345, 0xFF800001, 0x80000000, 0x00000001, 0xFF800000, 0xFF7FFFFF })
        {
            BitConverter.TryWriteBytes(bytes.AsSpan(4 * random.Next(bytes.Length / 4)), odd);
        }

        var picture = new PixelView(bytes, 33, 19, new(1, SampleType.Float32));
        AssertSame<byte>(bytes, Decode(Encode(picture, Effort.Balanced), picture).Pixels.Span);
    }

    [Fact]
    public void Sparse_values_cost_about_what_they_would_if_packed()
    {
        int[] packed = Pictures.Photo(200, 150, PixelLayout.Gray16 with { MaxValue = 1023 }).Samples();
        int Size(Func<int, double> spread) => Encode(Measurements.From(200, 150, PixelLayout.Gray16, (x, y, _) => spread(packed[(y * 200) + x])), Effort.Balanced).Length;

        Assert.InRange(Size(value => 64 * value), 0, Size(value => value) + 4);
        Assert.InRange(Size(value => value * 65535.0 / 1023), 0, 1.02 * Size(value => value));
    }

    [Fact]
    public void The_best_effort_favours_colours_that_have_occurred()
    {
        PixelView picture = Samplers.Named("few colours");
        Assert.InRange(Encode(picture, Effort.Best).Length, 0, 0.85 * Encode(picture, Effort.Balanced).Length);
    }

    // A network whose mean set the decoded level once kept smooth pictures at half a bit a sample, however wide the bound.
    [Fact]
    public void A_wider_bound_costs_less_and_a_network_less_than_the_formula()
    {
        PixelView picture = Measurements.From(200, 150, PixelLayout.Rgb8, (x, y, channel) => 128 + (90 * Math.Sin((x / 70.0) + channel) * Math.Cos(y / 50.0)) + (x * y % 3));
        int[] bounds = [1, 4, 16], sizes = [.. bounds.Select(bound => Encode(picture, Effort.Balanced, bound).Length)];

        Assert.Equal(sizes.OrderDescending(), sizes);
        Assert.All(bounds.Zip(sizes), pair => Assert.InRange(pair.Second, 0, Encode(picture, Effort.Fast, pair.First).Length));
    }

    [Fact]
    public void Noise_costs_one_byte_more_than_its_samples()
    {
        PixelView noise = Pictures.Noise(50, 40, PixelLayout.Rgb8);
        Assert.Equal(noise.Pixels.Length + 1, Encode(noise, Effort.Best).Length);
    }

    [Fact]
    public void A_cut_chunk_gives_its_first_rows_exactly()
    {
        PixelView picture = Pictures.Photo(40, 120);
        byte[] chunk = Encode(picture, Effort.Balanced);
        for (int length = 1; length < chunk.Length; length += 211)
        {
            PixelBuffer buffer = Pictures.Blank(40, 120, picture.Layout);
            int rows = PredictedCoder.Decode(chunk.AsSpan(0, length), isCut: true, buffer, new());

            Assert.InRange(rows, (120 * length / chunk.Length) - 30, 119);
            AssertSame(picture.Pixels.Span[..(rows * 120)], buffer.View.Pixels.Span[..(rows * 120)], length);
        }
    }

    private static byte[] Encode(PixelView picture, Effort effort, double bound = 0, TileSetup setup = null) =>
        PredictedCoder.Encode(picture, effort, new(bound, picture.Layout.NoData), setup ?? new());

    private static PixelView Decode(byte[] chunk, PixelView like, TileSetup setup = null)
    {
        PixelBuffer buffer = Pictures.Blank(like.Width, like.Height, like.Layout);
        Assert.Equal(like.Height, PredictedCoder.Decode(chunk, isCut: false, buffer, setup ?? new()));
        return buffer.View;
    }
}
