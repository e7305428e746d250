using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.RateControl;
using WaveletCodec.Routes;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.RateControl;

/// <summary>A search trusts the error that its own passes measure, and takes few of them because of its forecast.</summary>
public sealed class MeasurementTests
{
    private static readonly EncodeOptions Measured = Fast with { Target = Target.Psnr(30) };

    [Theory]
    [InlineData(Effort.Fast, Tune.Psnr, Transform.Wavelet)]
    [InlineData(Effort.Fast, Tune.Psnr, Transform.Pyramid)]
    [InlineData(Effort.Balanced, Tune.Visual, Transform.Wavelet)]
    [InlineData(Effort.Best, Tune.Psnr, Transform.Wavelet)]
    public void A_pass_measures_the_error_of_the_decoded_file(Effort effort, Tune tune, Transform transform)
    {
        PixelView[] images =
        [
            Pictures.Photo(1, 1), Pictures.Photo(131, 77, PixelLayout.Rgba8 with { IsBgr = true }, padding: 3), Pictures.Photo(1100, 40, PixelLayout.Gray8),
            Pictures.Photo(21, 3001, PixelLayout.Rgb8 with { IsPlanar = true }), Pictures.Chart(90, 1300, PixelLayout.Rgb8), Pictures.Noise(70, 50, PixelLayout.GrayAlpha8),
        ];
        Assert.All(images, image => AssertMeasured(image, Measured with { Effort = effort, Tune = tune, Transform = transform }));
    }

    [Theory]
    [InlineData("haar")]
    [InlineData("18/18")]
    [InlineData("db3")]
    public void The_rings_keep_enough_rows_for_any_bank_and_level_count(string bank)
    {
        PixelView tall = Pictures.Noise(9, 9001, PixelLayout.Gray8);
        foreach (int levels in new[] { 0, 1, 3, 5, 7, 10 })
        {
            AssertMeasured(tall, Measured with { Filter = Bank(bank), Levels = levels });
        }
    }

    [Theory]
    [InlineData(Effort.Fast)]
    [InlineData(Effort.Balanced)]
    [InlineData(Effort.Best)]
    public void The_forecast_is_near_and_changes_with_the_step_as_the_truth_does(Effort effort)
    {
        using var encoder = new RepeatedPasses(ImageRows.Of(Pictures.Photo(320, 256)), Measured with { Effort = effort }, new Workers(1));
        Forecast forecast = Survey.Run(encoder);
        var (fine, coarse) = (Ratios(12), Ratios(14));
        Assert.All([fine.Size, fine.Error], ratio => Assert.InRange(ratio, 0.75, 1.33));
        Assert.All([coarse.Size / fine.Size, coarse.Error / fine.Error], drift => Assert.InRange(drift, 0.95, 1.05));

        (double Size, double Error) Ratios(float step)
        {
            PassResult result = encoder.Pass(step);
            using CodedImage coded = result.Image;
            return (coded.Info.Length / forecast.Bytes(step), result.Error / forecast.SquaredError(step));
        }
    }

    [Fact]
    public void A_pass_that_is_too_long_already_gives_up()
    {
        using var encoder = new RepeatedPasses(ImageRows.Of(Pictures.Photo(200, 4100)), Fast with { WaveletOnly = true }, new Workers(1));
        using CodedImage whole = encoder.Pass(0).Image, given = encoder.Pass(0, mostBytes: 5000).Image;
        Assert.InRange(given.Info.Length, 5001, whole.Info.Length / 10);
    }

    [Fact]
    public void A_tall_image_that_restoration_does_not_help_goes_without_it()
    {
        PixelView noise = Pictures.Noise(64, 1100, PixelLayout.Gray8);
        var options = new EncodeOptions { Effort = Effort.Best };
        using CodedImage plain = ImageEncoder.Encode(ImageRows.Of(noise), options with { Target = Target.Quality(90) }, default);
        using CodedImage searched = ImageEncoder.Encode(ImageRows.Of(noise), options with { Target = Target.Psnr(38) }, default);
        Assert.Equal((0, 0), (plain.Header.Wavelet.Restoration, searched.Header.Wavelet.Restoration));
    }

    private static void AssertMeasured(PixelView image, EncodeOptions options)
    {
        foreach (int threads in new[] { 1, 3 })
        {
            using var encoder = new RepeatedPasses(ImageRows.Of(image), options, new Workers(threads));
            foreach (float step in new[] { 30f, 7f })
            {
                PassResult result = encoder.Pass(step);
                using CodedImage coded = result.Image;
                using var file = new MemoryStream();
                coded.WriteTo(file, default);
                Assert.Equal(image.Samples().Zip(Decode(file.ToArray()).Samples(), (left, right) => (double)(left - right) * (left - right)).Sum(), result.Error);
            }
        }
    }
}
