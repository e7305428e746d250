using WaveletCodec.Color;
using WaveletCodec.Metrics;
using WaveletCodec.Perception;
using WaveletCodec.Tests.Support;

namespace WaveletCodec.Tests.Perception;

public class VisualTuneTests
{
    private static readonly EncodeOptions Visual = Codec.Fast with { Tune = Tune.Visual, WaveletOnly = true };

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void At_equal_size_it_scores_better_by_eye(int channels)
    {
        PixelView photo = Pictures.Photo(256, 192, new PixelLayout(channels, SampleType.Unsigned8));
        double Score(Tune tune) => Ssimulacra2.Of(photo, RoundTrip(photo, Visual with { Tune = tune, Target = Target.BitsPerPixel(0.8) })).Value;

        Assert.InRange(Score(Tune.Visual) - Score(Tune.Psnr), 1, 30);
    }

    [Fact]
    public void Its_bank_at_fast_scores_better_than_the_quickest_bank()
    {
        PixelView photo = Pictures.Photo(256, 192);
        double Score(FilterBank? bank) => Ssimulacra2.Of(photo, RoundTrip(photo, Visual with { Filter = bank, Target = Target.BitsPerPixel(0.8) })).Value;

        Assert.InRange(Score(null) - Score(FilterBank.Named("9/7")), 1, 30);
    }

    [Theory]
    [InlineData(255, Effort.Fast, 75)]
    [InlineData(255, Effort.Balanced, 60)]
    [InlineData(0, Effort.Balanced, 75)]
    public void A_pure_backdrop_stays_pure_a_few_pixels_from_its_edge(int backdrop, Effort effort, int quality)
    {
        int[] photo = Pictures.Photo(200, 200).Samples();
        PixelView product = Pictures.From(200, 200, PixelLayout.Rgb8, (x, y, channel) => (Outside(x, y) > 0 ? backdrop : photo[(3 * ((200 * y) + x)) + channel]) / 255.0);

        int[] decoded = RoundTrip(product, Visual with { Effort = effort, Target = Target.Quality(quality) }).Samples();

        int[] far = [.. decoded.Where((_, index) => Outside(index / 3 % 200, index / 3 / 200) > 6)];
        Assert.InRange(far.Count(sample => sample != backdrop), 0, far.Length / 1000);

        static double Outside(int x, int y) => double.Hypot(x - 97, y - 103) - 60;
    }

    [Fact]
    public void A_gradient_gets_no_bands_or_seams_across_tiles()
    {
        PixelView sky = Pictures.From(1100, 96, PixelLayout.Rgb8, (x, y, channel) => 0.2 + (0.2 * channel) + (x / (5000.0 + (2000 * channel))) + (y / 4000.0));

        int[] decoded = RoundTrip(sky, Visual).Samples();

        Assert.InRange(decoded.Zip(sky.Samples(), (left, right) => Math.Abs(left - right)).Max(), 0, 2);
        Assert.InRange(decoded.Index().Where(sample => sample.Index % 3300 >= 3).Max(sample => Math.Abs(sample.Item - decoded[sample.Index - 3])), 0, 1);
    }

    [Fact]
    public void Faint_streaks_in_a_sky_outlast_those_of_the_other_tune()
    {
        int[] land = Pictures.Photo(256, 256, PixelLayout.Gray8).Samples();
        PixelView scene = Pictures.From(256, 256, PixelLayout.Gray8, (x, y, _) => y < 128 ? 0.6 + (0.006 * Math.Sin((y + (x / 5.0)) / 2)) : (land[(256 * y) + x] / 128.0) - 0.5);
        var sky = new Region(0, 0, 256, 96);
        double Error(Tune tune) => RoundTrip(scene, Visual with { Tune = tune, Target = Target.BitsPerPixel(0.5) }).Samples(sky)
            .Zip(scene.Samples(sky), (left, right) => (left - right) * (left - right)).Average();

        Assert.InRange(Error(Tune.Visual), 0, Error(Tune.Psnr) / 2);
    }

    [Fact]
    public void Texture_that_is_dropped_leaves_its_light()
    {
        // Red and green swing against each other, at the same lightness, too finely to be kept.
        PixelView cloth = Pictures.From(128, 128, PixelLayout.Rgb8, (x, y, channel) => 0.4 + ((channel == 0 ? 0.15 : channel == 1 ? -0.06 : 0) * (((x + y) % 2 * 2) - 1)));

        PixelView decoded = RoundTrip(cloth, Visual with { Target = Target.Quality(45), Levels = 6 });

        Assert.InRange(Reds(decoded).Max() - Reds(decoded).Min(), 0, 20);
        Assert.Equal(1, Light(decoded) / Light(cloth), 0.06);

        static int[] Reds(PixelView picture) => [.. picture.Samples(new Region(32, 32, 64, 64)).Where((_, index) => index % 3 == 0)];

        static double Light(PixelView picture) => Reds(picture).Average(red => Math.Pow((red / 255.0) + 0.055, 2.4));
    }

    [Fact]
    public void Colour_axes_can_be_inverted_whatever_the_colours()
    {
        var random = new Random(1);
        for (int round = 0; round < 500; round++)
        {
            double[] direction = [.. Enumerable.Range(0, 3).Select(_ => random.Next(-2, 3) * Math.Pow(10, round % 4))];
            double[] covariance = [.. from row in direction from column in direction select row * column];

            Matrix3 inverse = ColorRotation.ToMatrix(VisualAxes.Choose(covariance, null, VisualWeights.Fitted)).Inverse();

            Assert.All(((ReadOnlySpan<float>)inverse).ToArray(), entry => Assert.InRange(entry, -16, 16));
        }
    }

    [Fact]
    public void Vivid_colours_of_any_hue_come_back_at_the_top_quality()
    {
        for (int corner = 0; corner < 8; corner++)
        {
            var random = new Random(corner);
            PixelView vivid = Pictures.From(48, 40, PixelLayout.Rgb8, (_, _, channel) => Math.Abs(((corner >> channel) & 1) - (0.1 * random.NextDouble())));

            Assert.InRange(Pictures.Psnr(vivid, RoundTrip(vivid, Visual with { Target = Target.Quality(100) })), 36, 1000);
        }
    }

    [Fact]
    public void Threads_do_not_change_the_bytes_of_a_search_over_tiles()
    {
        PixelView photo = Pictures.Photo(1061, 77, PixelLayout.Rgba8);
        EncodeOptions options = Visual with { Target = Target.Psnr(33) };

        Codec.AssertSame<byte>(Wavelet.Encode(photo, options with { Threads = 1 }), Wavelet.Encode(photo, options with { Threads = 3 }));
    }

    private static PixelView RoundTrip(PixelView picture, EncodeOptions options) => Codec.Decode(Wavelet.Encode(picture, options));
}
