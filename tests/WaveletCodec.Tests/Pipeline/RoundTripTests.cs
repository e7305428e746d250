using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Pipeline;

public sealed class RoundTripTests
{
    public static TheoryData<Effort> Efforts => [.. Enum.GetValues<Effort>()];

    [Theory]
    [MemberData(nameof(Efforts))]
    public void Lossless_is_exact_in_any_layout(Effort effort)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            PixelView image = AnyImage(random);
            byte[] file = Wavelet.Encode(image, new() { Target = Target.Lossless, Effort = effort, Levels = random.Pick<int?>(null, 0, 1, 3, 30) });
            PixelBuffer buffer = Pictures.Blank(image.Width, image.Height, image.Layout, image.Stride - Pictures.Blank(image.Width, 1, image.Layout).View.Stride);
            Wavelet.DecodeInto(new MemoryStream(file), buffer);
            AssertSame<byte>(image.Pixels.Span, buffer.Pixels.Span, $"seed {seed}");
            Assert.Equal(image.Layout with { IsBgr = false, IsPlanar = false }, Wavelet.Identify(file).Image.Layout);
        }
    }

    [Theory]
    [MemberData(nameof(Efforts))]
    public void Lossy_is_close_and_in_range_in_any_layout_with_any_transform(Effort effort)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            PixelView image = AnyImage(random);
            var options = new EncodeOptions { Target = Target.Quality(100), Effort = effort, Tune = random.Pick(Tune.Psnr, Tune.Visual), Levels = random.Pick<int?>(null, 0, 2, 30) };
            options = seed % 5 == 0 ? options with { Transform = Transform.Pyramid } : options with { Filter = random.Pick([null, CustomBank, .. FilterBank.BuiltIn]) };
            PixelView decoded = Decode(Wavelet.Encode(image, options));
            Assert.True(Pictures.Psnr(image, decoded) > (options.Tune == Tune.Psnr ? 42 : 34), $"seed {seed}: {Pictures.Psnr(image, decoded)} dB");
            Assert.DoesNotContain(decoded.Samples(), sample => sample < image.Layout.MinValue || sample > image.Layout.MaxValue);
        }
    }

    [Theory]
    [InlineData(1025, 513, 1, Effort.Fast)]
    [InlineData(1027, 515, 1, Effort.Balanced)]
    [InlineData(1658, 7, 4, Effort.Best)]
    [InlineData(1, 1537, 3, Effort.Balanced)]
    [InlineData(1057, 33, 3, Effort.Best)]
    public void Ragged_tiles_come_back(int width, int height, int channels, Effort effort)
    {
        PixelView image = Pictures.Photo(width, height, new(channels, SampleType.Unsigned8));
        AssertSame(image, Decode(Wavelet.Encode(image, new() { Target = Target.Lossless, Effort = effort })));
        PixelView lossy = Decode(Wavelet.Encode(image, new() { Target = Target.Quality(90), Effort = effort }));
        Assert.InRange(image.Samples().Zip(lossy.Samples(), (left, right) => Math.Abs(left - right)).Max(), 0, 3 * EncoderChoices.Step(90, image.Layout));
    }

    [Theory]
    [MemberData(nameof(Efforts))]
    public void Colour_under_transparent_pixels_is_kept(Effort effort)
    {
        var random = new Random(1);
        PixelView image = Pictures.From(50, 40, PixelLayout.Rgba8, (x, _, channel) => channel < 3 ? random.NextDouble() : x / 25);
        AssertSame(image, Decode(Wavelet.Encode(image, new() { Target = Target.Lossless, Effort = effort })));
    }

    [Theory]
    [MemberData(nameof(Efforts))]
    public void Ringing_is_clamped_and_never_wraps(Effort effort)
    {
        foreach (PixelLayout layout in new PixelLayout[] { PixelLayout.Rgb8, PixelLayout.Gray16, PixelLayout.Gray16 with { MaxValue = 1000 }, new(1, SampleType.Signed16) })
        {
            PixelView image = Pictures.From(90, 70, layout, (x, y, _) => ((x / 13) + (y / 17)) % 2);
            int[] decoded = Decode(Wavelet.Encode(image, new() { Target = Target.Quality(55), Effort = effort, WaveletOnly = true })).Samples();
            Assert.Equal((layout.MinValue, layout.MaxValue), (decoded.Min(), decoded.Max()));
            Assert.InRange(image.Samples().Zip(decoded, (left, right) => Math.Abs(left - right)).Max(), 1, layout.Range / 2);
        }
    }

    [Theory]
    [MemberData(nameof(Efforts))]
    public void Opaque_alpha_stays_opaque(Effort effort)
    {
        PixelView image = Pictures.From(70, 60, PixelLayout.Rgba8, (x, y, channel) => channel == 3 ? 1 : x * y % 17 / 16.0);
        Assert.All(Decode(Wavelet.Encode(image, new() { Target = Target.Quality(20), Effort = effort })).Samples().Chunk(4), pixel => Assert.Equal(255, pixel[3]));
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("chart")]
    [InlineData("deep")]
    [InlineData("alpha")]
    public void A_higher_effort_is_never_clearly_larger(string kind)
    {
        PixelView image = kind switch
        {
            "noise" => Pictures.Noise(96, 96, PixelLayout.Rgb8),
            "chart" => Pictures.Chart(256, 192, PixelLayout.Rgb8),
            "deep" => Pictures.Photo(160, 128, PixelLayout.Gray16),
            _ => Pictures.Photo(128, 96, PixelLayout.Rgba8),
        };
        foreach (Target target in new[] { Target.Lossless, Target.Psnr(38) })
        {
            int fast = Wavelet.Encode(image, Fast with { Target = target }).Length;
            Assert.All([Effort.Balanced, Effort.Best], effort => Assert.InRange(Wavelet.Encode(image, new() { Target = target, Effort = effort }).Length, 0, fast * 1.02));
        }
    }

    private static PixelView AnyImage(Random random)
    {
        var layout = new PixelLayout(random.Pick(1, 1, 2, 3, 3, 4, 4, 5, 7, 64), random.Pick(RangedTypes));
        layout = layout with
        {
            MaxValue = random.Pick(layout.MaxValue, layout.MaxValue, layout.IsSigned ? 0 : 1, random.Next(1, layout.MaxValue)),
            HasAlpha = layout.Channels > 1 && random.Pick(true, false),
            IsBgr = layout.Channels >= 3 && random.Pick(true, false),
            IsPlanar = random.Pick(true, false, false),
        };
        int most = layout.Channels > 8 ? 12 : 70, width = random.Pick(1, 2, random.Next(1, most), random.Next(1, most)), height = random.Pick(1, random.Next(1, most), random.Next(1, most));
        int padding = random.Pick(0, 0, 1, 13);
        return random.Next(4) switch
        {
            0 => Pictures.Noise(width, height, layout, random.Next(), padding),
            1 => Pictures.From(width, height, layout, (x, y, channel) => (x + y + channel) % 2, padding),
            2 => Pictures.From(width, height, layout, (_, _, _) => random.Next(50) == 0 ? 0 : 1, padding),
            _ => Pictures.Photo(width, height, layout, random.Next(), padding),
        };
    }
}
