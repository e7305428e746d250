using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;
using static WaveletCodec.Tests.Support.Measurements;

namespace WaveletCodec.Tests.Pipeline;

/// <summary>Floats, 32-bit integers, data that fills little of its type, and missing samples.</summary>
public sealed class MeasurementDataTests
{
    private static readonly PixelLayout Floats = new(1, SampleType.Float32), Heights = new(1, SampleType.Signed16) { NoData = -9999 };

    public static TheoryData<SampleType> WideTypes => [SampleType.Unsigned32, SampleType.Signed32, SampleType.Float16, SampleType.Float32];

    public static TheoryData<SampleType, double, double> Ranges => new()
    {
        { SampleType.Unsigned16, 7, 4080 }, { SampleType.Unsigned16, 60000, 300 }, { SampleType.Signed16, -1000, 2000 },
        { SampleType.Unsigned32, 4e9, 1e6 }, { SampleType.Signed32, -2e9, 4e9 }, { SampleType.Float16, -8, 10 },
        { SampleType.Float32, 1e-20, 1e-19 }, { SampleType.Float32, -3e38, 6e38 }, { SampleType.Float32, 273, 0.5 },
    };

    [Theory]
    [MemberData(nameof(WideTypes))]
    public void Lossless_keeps_every_bit_in_any_order_of_channels(SampleType type)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            int channels = random.Pick(1, 3, 4), width = random.Next(1, 50), height = random.Next(1, 50);
            var layout = new PixelLayout(channels, type) { IsPlanar = seed % 2 == 0, IsBgr = channels > 1 && seed % 3 == 0 };
            byte[] bytes = new byte[width * height * layout.BytesPerPixel], back = new byte[bytes.Length];
            random.NextBytes(bytes);
            byte[] file = Wavelet.Encode(new PixelView(bytes, width, height, layout), new() { Target = Target.Lossless, Effort = (Effort)(seed % 3) });
            Wavelet.DecodeInto(new MemoryStream(file), new PixelBuffer(back, width, height, layout));
            AssertSame<byte>(bytes, back, seed);
            Assert.True(Wavelet.Identify(file).IsLossless);
        }
    }

    [Theory]
    [MemberData(nameof(WideTypes))]
    public void A_map_of_few_values_keeps_every_bit_as_graphics(SampleType type)
    {
        PixelView image = From(96, 80, new(3, type), (x, y, channel) => 1234.5 * ((x / 9) + (y / 7 % 3) + channel));
        byte[] file = Wavelet.Encode(image, new() { Target = Target.Lossless });
        Assert.Equal(CodingMethods.Graphics, Wavelet.Identify(file).Methods);
        AssertSame(image.Pixels.Span, Decode(file).Pixels.Span);
    }

    [Theory]
    [MemberData(nameof(Ranges))]
    public void A_quality_takes_its_step_from_the_range_in_use(SampleType type, double low, double span)
    {
        PixelView image = From(96, 80, new(1, type), (x, y, channel) => low + (span * Ground(x, y, channel)));
        byte[] file = Wavelet.Encode(image, Fast);
        Assert.InRange(Errors(image, Decode(file)).Decibels(span), 32, 45);
        Assert.Equal((CodingMethods.Wavelet, null), (Wavelet.Identify(file).Methods, Wavelet.Identify(file).MaxError));
    }

    [Theory]
    [MemberData(nameof(Ranges))]
    public void Sizes_ratios_and_bounds_are_met(SampleType type, double low, double span)
    {
        PixelView image = From(96, 80, new(1, type), (x, y, channel) => low + (span * Ground(x, y, channel)));
        double[] values = image.Values();
        Assert.InRange(Wavelet.Encode(image, Fast with { Target = Target.Bytes(1500) }).Length, 1440, 1500);

        double peak = image.Layout.IsWide ? values.Max() - values.Min() : 65535, decibels = 40 + (20 * Math.Log10(peak / span));
        Assert.InRange(Errors(image, Decode(Wavelet.Encode(image, Fast with { Target = Target.Psnr(decibels) }))).Decibels(peak), decibels, decibels + 0.2);

        byte[] bounded = Wavelet.Encode(image, new() { Target = Target.MaxError(span / 100) });
        Assert.InRange(Errors(image, Decode(bounded)).Max(), 0, span / 100);
        Assert.InRange(Wavelet.Identify(bounded).MaxError.Value, span / 200, span / 100);
    }

    [Theory]
    [InlineData(SampleType.Unsigned16, 65535)]
    [InlineData(SampleType.Float32, -3.4e38)]
    public void A_lone_outlier_does_not_wipe_out_the_rest(SampleType type, double outlier)
    {
        PixelView image = From(96, 80, new(1, type), (x, y, channel) => (x, y) == (5, 5) ? outlier : 1000 * Ground(x, y, channel));
        Assert.InRange(Errors(image, Decode(Wavelet.Encode(image, Fast))).Decibels(1000), 25, 60);
        byte[] small = Wavelet.Encode(image, Fast with { Target = Target.Bytes(3000) });
        Assert.InRange(small.Length, 2700, 3000);
        Assert.InRange(Errors(image, Decode(small)).Decibels(1000), 30, 60);
    }

    [Theory]
    [InlineData(0, 40000)]
    [InlineData(65535, 100)]
    public void A_border_of_padding_does_not_widen_the_step(int padding, int low)
    {
        PixelView image = From(96, 80, PixelLayout.Gray16, (x, y, channel) => x < 20 ? padding : low + (4095 * Ground(x, y, channel)));
        Assert.InRange(Errors(image, Decode(Wavelet.Encode(image, Fast))).Decibels(4095), 28, 45);
    }

    [Fact]
    public void A_faint_channel_beside_a_strong_one_keeps_its_picture()
    {
        PixelView image = From(96, 80, PixelLayout.Rgb16, (x, y, channel) => (channel == 2 ? 200 : 60000) * Ground(x, y, channel));
        double[] errors = Errors(image, Decode(Wavelet.Encode(image, Fast)));
        Assert.InRange(errors.Where((_, index) => index % 3 == 2).ToArray().Decibels(200), 22, 60);
    }

    [Fact]
    public void Missing_samples_stay_in_place_and_cost_their_neighbours_nothing()
    {
        double[] kinds = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -9999];
        foreach (PixelLayout layout in new[] { Heights, Floats with { NoData = -9999 }, new PixelLayout(3, SampleType.Float16) { NoData = -9999 } })
        {
            PixelView whole = From(150, 140, layout, (x, y, channel) => 1000 * Ground(x, y, channel));
            PixelView holed = From(150, 140, layout, (x, y, channel) =>
                IsHole(x, y + channel) ? layout.IsFloat && x % 40 < 30 ? kinds[x % 40 / 10] : layout.NoData.Value : 1000 * Ground(x, y, channel));
            double[] plain = Errors(whole, Decode(Wavelet.Encode(whole, Fast))), errors = Errors(holed, Decode(Wavelet.Encode(holed, Fast)));
            Assert.InRange(errors.Decibels(1000) - plain.Decibels(1000), -1, 1);
            Assert.InRange(errors.Max(), 0, 1.5 * plain.Max());

            Assert.NotEmpty(Errors(holed, Decode(Wavelet.Encode(holed, new() { Target = Target.Quality(0) }))));
            Assert.InRange(Errors(holed, Decode(Wavelet.Encode(holed, new() { Target = Target.MaxError(20) }))).Max(), 0, 20);
            Assert.InRange(Wavelet.Encode(holed, Fast with { Target = Target.Bytes(3000) }).Length, 2900, 3000);
        }

        static bool IsHole(int x, int y) => ((x - 60) * (x - 60)) + ((y - 64) * (y - 64)) < 900 || y < 7 || (x + (3 * y)) % 97 == 0;
    }

    [Theory]
    [InlineData(0)]
    [InlineData(128)]
    [InlineData(255)]
    public void No_real_sample_becomes_the_no_data_value(int noData)
    {
        var layout = PixelLayout.Gray8 with { NoData = noData };
        PixelView image = From(96, 80, layout, (x, y, channel) => Math.Clamp((400 * Ground(x, y, channel)) - 70, 0, 255) is var value && (int)value == noData ? noData ^ 1 : value);
        foreach (Target target in new[] { Target.Quality(40), Target.Psnr(30), Target.Bytes(700), Target.MaxError(5) })
        {
            PixelView decoded = Decode(Wavelet.Encode(image, Fast with { Target = target }));
            Assert.Equal(noData, decoded.Layout.NoData);
            Assert.DoesNotContain(noData, decoded.Values());
        }
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(42.5)]
    public void A_picture_of_one_value_comes_back_at_any_target(double value)
    {
        PixelView image = From(40, 30, Floats, (_, _, _) => value);
        Assert.All([Target.Quality(10), Target.Psnr(50), Target.Bytes(400), Target.MaxError(1e-5)], target =>
            Assert.Equal(image.Values(), Decode(Wavelet.Encode(image, new() { Target = target })).Values()));
    }

    [Fact]
    public void A_reduced_pixel_is_the_mean_of_its_real_samples()
    {
        PixelView image = From(4, 2, Heights, (x, y, _) => x < 2 || (x, y) == (2, 0) ? -9999 : (10 * x) + y);
        Assert.Equal([-9999, 27], Decode(Wavelet.Encode(image, new() { Target = Target.Lossless }), new() { Reduce = 1 }).Values());
    }

    [Fact]
    public void Shapes_that_make_no_sense_are_refused_by_name()
    {
        PixelView halves = From(8, 8, new(1, SampleType.Float16), Ground), bytes = Pictures.Photo(8, 8);
        AssertRefused("precision", () => Wavelet.Encode(halves, new() { Target = Target.MaxError(1e-9) }));
        AssertRefused("precision", () => Wavelet.Encode(From(8, 8, Floats, Ground), new() { Target = Target.MaxError(1e-12) }));
        AssertRefused("precision", () => Wavelet.Encode(bytes, new() { Target = Target.MaxError(0.5) }));
        AssertRefused("pixel coders", () => Wavelet.Encode(bytes, new() { Target = Target.MaxError(2), Levels = 2 }));
        AssertRefused("pixel coders", () => Wavelet.Encode(halves, FastLossless));
        AssertRefused("no-data", () => _ = PixelLayout.Gray8 with { NoData = -1 });
        AssertRefused("not converted", () => Wavelet.DecodeInto(new MemoryStream(Wavelet.Encode(halves)), Pictures.Blank(8, 8, PixelLayout.Gray16)));

        static void AssertRefused(string cause, Action call) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message);
    }
}
