using CsCheck;
using WaveletCodec.Lab.Metrics;

namespace WaveletCodec.Lab.Tests;

public class QualityTests
{
    // PSNR and SSIM are scikit-image 0.19's, with gaussian_weights=True, sigma=1.5 and use_sample_covariance=False.
    // It has no MS-SSIM; those values are the paper's formula in double precision, on SciPy's Gaussian filter.
    [Theory]
    [InlineData(11, 11, 1, 255, 9, 33.48460272, 0.87868192, null)]
    [InlineData(37, 23, 3, 255, 20, 25.89003095, 0.76944453, null)]
    [InlineData(64, 48, 1, 1000, 5, 38.63864921, 0.99296498, null)]
    [InlineData(200, 161, 3, 255, 30, 22.91603369, 0.95153783, 0.98347887)]
    [InlineData(177, 190, 1, 65535, 60, 17.15741787, 0.85272097, 0.92401475)]
    [InlineData(50, 40, 4, 4095, 1, 52.91534592, 0.99974211, null)]
    [InlineData(40, 40, 1, 1, 90, 11.82930684, 0.41326142, null)]
    public void Scores_match_independent_values(int width, int height, int channels, int maxValue, int noise, double psnr, double ssim, double? msSsim)
    {
        var quality = Quality.Measure(Pictures.Stripes(width, height, channels, maxValue), Pictures.Stripes(width, height, channels, maxValue, noise));

        Assert.Equal(psnr, quality.Psnr, 1e-7);
        Assert.Equal(ssim, quality.Ssim.Value, 1e-5);
        Assert.Equal(msSsim ?? -1, quality.MsSsim ?? -1, 1e-5);
    }

    // The values are the metric's definition in double precision, on SciPy's filters.
    [Theory]
    [InlineData(8, 8, 3, 255, 9, 90.5470)]
    [InlineData(37, 23, 3, 255, 20, 74.6573)]
    [InlineData(200, 161, 3, 255, 30, 41.0469)]
    [InlineData(129, 131, 3, 255, 1, 98.2683)]
    [InlineData(177, 190, 1, 65535, 60, -32.0208)]
    [InlineData(64, 48, 1, 1000, 5, 92.4384)]
    [InlineData(150, 140, 4, 4095, 12, 74.5494)]
    public void Ssimulacra2_matches_independent_values(int width, int height, int channels, int maxValue, int noise, double score)
    {
        var quality = Quality.Measure(Pictures.Stripes(width, height, channels, maxValue), Pictures.Stripes(width, height, channels, maxValue, noise));

        Assert.Equal(score, quality.Ssimulacra2.Value, 0.02);
    }

    [Fact]
    public void Ssimulacra2_ignores_colour_that_alpha_hides()
    {
        PixelView Disc(int hidden) => Pictures.From(40, 40, 4, 255, (x, y, channel) => x < 20 ? (channel == 3 ? 255 : 6 * y) : channel == 3 ? 0 : hidden);

        Assert.Equal(100, Quality.Measure(Disc(0), Disc(200)).Ssimulacra2.Value, 0.1);
    }

    [Theory]
    [InlineData(7, 100, 3)]
    [InlineData(20, 20, 5)]
    public void Ssimulacra2_is_null_for_what_is_no_picture(int width, int height, int channels) =>
        Assert.Null(Quality.Measure(Pictures.Stripes(width, height, channels), Pictures.Stripes(width, height, channels, noise: 3)).Ssimulacra2);

    [Theory]
    [InlineData(255, 48.13)]
    [InlineData(1000, 60.00)]
    [InlineData(65535, 96.33)]
    public void An_error_of_one_everywhere_gives_the_range_in_decibels(int maxValue, double psnr)
    {
        var quality = Quality.Measure(Flat(maxValue, 7), Flat(maxValue, 8));

        Assert.Equal(psnr, quality.Psnr, 0.005);
        Assert.Equal(1, quality.MaxError);
    }

    [Fact]
    public void The_largest_error_of_16_bits_does_not_overflow()
    {
        var quality = Quality.Measure(Flat(65535, 0), Flat(65535, 65535));

        Assert.Equal((0, 65535), (quality.Psnr, quality.MaxError));
    }

    [Fact]
    public void Identical_images_score_exactly_one_and_infinity() =>
        Assert.Equal(new(double.PositiveInfinity, 1, 1, 0), Quality.Measure(Pictures.Stripes(161, 170), Pictures.Stripes(161, 170)));

    [Theory]
    [InlineData(1, 1, false, false)]
    [InlineData(300, 10, false, false)]
    [InlineData(11, 300, true, false)]
    [InlineData(161, 160, true, false)]
    [InlineData(161, 161, true, true)]
    public void A_score_is_null_where_its_window_does_not_fit(int width, int height, bool hasSsim, bool hasMsSsim)
    {
        var quality = Quality.Measure(Pictures.Stripes(width, height, 1), Pictures.Stripes(width, height, 1, noise: 3));

        Assert.Equal((hasSsim, hasMsSsim), (quality.Ssim.HasValue, quality.MsSsim.HasValue));
    }

    [Fact]
    public void An_image_and_its_negative_give_numbers()
    {
        var quality = Quality.Measure(Pictures.From(170, 170, 1, 255, (x, _, _) => x % 2 * 255), Pictures.From(170, 170, 1, 255, (x, _, _) => 255 - (x % 2 * 255)));

        Assert.InRange(quality.Ssim.Value, -1, -0.9);
        Assert.Equal(0, quality.MsSsim);
    }

    [Theory]
    [InlineData(21, 3, 255, "20x20 and 21x20")]
    [InlineData(20, 3, 1023, "0 to 255 and 0 to 1023")]
    [InlineData(20, 4, 255, "RGB and RGB with alpha")]
    public void A_mismatch_is_named(int width, int channels, int maxValue, string named)
    {
        var error = Assert.Throws<ArgumentException>(() => Quality.Measure(Pictures.Stripes(20, 20), Pictures.Stripes(width, 20, channels, maxValue)));

        Assert.Contains(named, error.Message);
    }

    [Fact]
    public void Grey_equals_the_same_grey_as_opaque_colour()
    {
        var grey = Pictures.From(9, 9, 1, 255, (x, y, _) => x * y);
        var color = Pictures.From(9, 9, 4, 255, (x, y, channel) => channel == 3 ? 255 : x * y);

        Assert.Equal((0, 0), (Quality.Measure(grey, color).MaxError, Quality.Measure(color, grey).MaxError));
    }

    [Fact]
    public void The_order_in_memory_does_not_matter()
    {
        var interleaved = new PixelView(new byte[] { 1, 2, 3, 4, 5, 6 }, 1, 2, PixelLayout.Rgb8);
        var planarBgrWithPadding = new PixelView(new byte[] { 3, 99, 6, 99, 2, 99, 5, 99, 1, 99, 4 }, 1, 2, PixelLayout.Bgr8 with { IsPlanar = true }, stride: 2);

        Assert.Equal(0, Quality.Measure(interleaved, planarBgrWithPadding).MaxError);
    }

    [Fact]
    public void Signed_samples_differ_across_zero()
    {
        var layout = new PixelLayout(1, SampleType.Signed16) { MaxValue = 2047 };
        var quality = Quality.Measure(PixelView.From<short>(new short[] { -1 }, 1, 1, layout), PixelView.From<short>(new short[] { 2 }, 1, 1, layout));

        Assert.Equal(3, quality.MaxError);
        Assert.Equal(20 * Math.Log10(4095.0 / 3), quality.Psnr, 1e-9);
    }

    [Fact]
    public void Vector_errors_equal_plain_sums_at_every_short_length()
    {
        var random = new PCG(stream: 1, seed: 1);
        for (int length = 1; length <= 100; length++)
        {
            ushort[] first = Gen.UShort.Array[length].Generate(random, null, out _), second = Gen.UShort.Array[length].Generate(random, null, out _);
            long[] distances = [.. first.Zip(second, (a, b) => (long)Math.Abs(a - b))];

            Assert.Equal(new((ulong)distances.Sum(distance => distance * distance), (int)distances.Max()), SampleError.Between(first, second));
        }
    }

    private static PixelView Flat(int maxValue, int value) => Pictures.From(33, 20, 3, maxValue, (_, _, _) => value);
}
