using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.RateControl;

public sealed class TargetTests
{
    private static readonly PixelView Photo = Pictures.Photo(256, 160);

    public static TheoryData<Effort, Tune, Transform> Coders => new()
    {
        { Effort.Fast, Tune.Psnr, Transform.Wavelet },
        { Effort.Fast, Tune.Psnr, Transform.Pyramid },
        { Effort.Balanced, Tune.Psnr, Transform.Wavelet },
        { Effort.Balanced, Tune.Visual, Transform.Wavelet },
        { Effort.Best, Tune.Psnr, Transform.Wavelet },
    };

    [Theory]
    [MemberData(nameof(Coders))]
    public void A_size_is_never_passed_and_99_percent_used(Effort effort, Tune tune, Transform transform)
    {
        var options = new EncodeOptions { Effort = effort, Tune = tune, Transform = transform };
        Assert.All([2048, 3333, 20_000], bytes => Assert.InRange(Wavelet.Encode(Photo, options with { Target = Target.Bytes(bytes) }).Length, bytes * 0.99, bytes));
        Assert.InRange(Wavelet.Encode(Photo, options with { Target = Target.BitsPerPixel(1.5) }).Length * 8.0 / (256 * 160), 1.485, 1.5);
    }

    [Theory]
    [MemberData(nameof(Coders))]
    public void A_PSNR_is_met_by_at_most_a_tenth_of_a_decibel(Effort effort, Tune tune, Transform transform)
    {
        foreach (var (image, decibels) in new[] { (Photo, 30), (Photo, 41.5), (Pictures.Photo(120, 90, PixelLayout.GrayAlpha16), 70) })
        {
            byte[] file = Wavelet.Encode(image, new() { Effort = effort, Tune = tune, Transform = transform, Target = Target.Psnr(decibels) });
            Assert.InRange(Pictures.Psnr(image, Decode(file)), decibels, decibels + 0.1);
        }
    }

    [Theory]
    [MemberData(nameof(Coders))]
    public void A_size_too_small_is_refused_with_the_smallest_that_works(Effort effort, Tune tune, Transform transform)
    {
        var options = new EncodeOptions { Effort = effort, Tune = tune, Transform = transform };
        foreach (PixelView image in new[] { Pictures.Photo(60, 40), Pictures.Photo(1100, 9), Pictures.Chart(50, 50, PixelLayout.Rgba8), Pictures.Noise(1, 1, PixelLayout.Gray8) })
        {
            long smallest = Assert.Throws<TargetTooSmallException>(() => Wavelet.Encode(image, options with { Target = Target.Bytes(5) })).SmallestBytes;
            Assert.InRange(Wavelet.Encode(image, options with { Target = Target.Bytes(smallest) }).Length, 6, smallest);
            Assert.Throws<TargetTooSmallException>(() => Wavelet.Encode(image, options with { Target = Target.Bytes(smallest - 1) }));
        }
    }

    [Theory]
    [InlineData(Effort.Fast)]
    [InlineData(Effort.Balanced)]
    public void A_size_that_lossless_fits_gives_lossless(Effort effort)
    {
        PixelView[] images =
        [
            Pictures.Photo(90, 70), Pictures.Chart(200, 150, PixelLayout.Rgb8), Pictures.Noise(40, 40, PixelLayout.Gray16),
            Pictures.Noise(60, 60, PixelLayout.Gray8 with { MaxValue = 1 }), Pictures.From(64, 64, PixelLayout.Rgb16, (x, y, _) => (x + y) % 2),
            Pictures.From(128, 128, PixelLayout.Gray16, (x, y, _) => x * 7 % 5 / 4.0), Pictures.From(100, 100, PixelLayout.Rgb8, (x, y, _) => ((x / 4) + (y / 4)) % 2),
        ];
        Assert.All(images, image =>
        {
            byte[] exact = Wavelet.Encode(image, new() { Effort = effort, Target = Target.Lossless });
            AssertSame<byte>(exact, Wavelet.Encode(image, new() { Effort = effort, Target = Target.Bytes(exact.Length) }));
            AssertSame<byte>(exact, Wavelet.Encode(image, new() { Effort = effort, Target = Target.Bytes(long.MaxValue) }));
        });
    }

    // On noise the two models are about as good, and take turns as the step changes.
    [Fact]
    public void No_size_falls_in_the_gap_between_two_models()
    {
        PixelView noise = Pictures.Noise(160, 128, PixelLayout.Gray8);
        for (int bytes = 2048; bytes < 20_000; bytes += bytes / 12)
        {
            Assert.InRange(Wavelet.Encode(noise, new() { Target = Target.Bytes(bytes) }).Length, bytes * 0.99, bytes);
        }
    }

    [Fact]
    public void Metadata_counts_toward_the_size()
    {
        var image = new PixelView(Photo.Pixels, Photo.Width, Photo.Height, Photo.Layout) { Metadata = new() { Xmp = new byte[5000] } };
        Assert.InRange(Wavelet.Encode(image, Fast with { Target = Target.Bytes(8000) }).Length, 7920, 8000);
        Assert.InRange(Assert.Throws<TargetTooSmallException>(() => Wavelet.Encode(image, Fast with { Target = Target.Bytes(5000) })).SmallestBytes, 5001, 5100);
    }

    [Fact]
    public void Extreme_PSNRs_are_met()
    {
        PixelView image = Pictures.Photo(40, 30);
        AssertSame(image, Decode(Wavelet.Encode(image, Fast with { Target = Target.Psnr(200) })));
        AssertSame(image, Decode(Wavelet.Encode(image, Fast with { Target = Target.Psnr(200), Filter = Bank("9/7") })));
        Assert.InRange(Wavelet.Encode(image, Fast with { Target = Target.Psnr(1) }).Length, 0, 80);
    }
}
