namespace WaveletCodec.Lab.Tests;

public class MeasurementTests
{
    [Fact]
    public void Floats_take_their_peak_from_the_real_samples_of_the_reference()
    {
        var quality = Quality.Measure(Floats(-1, 9, float.NaN, float.PositiveInfinity), Floats(-0.75f, 9, float.NaN, float.PositiveInfinity));

        Assert.Equal(10 * Math.Log10(100 / (0.0625 / 2)), quality.Psnr, 1e-9);
        Assert.Equal((0.25, 1, 0L, null), (quality.LargestError, quality.MaxError, quality.MisplacedSamples, quality.Ssimulacra2));
    }

    [Fact]
    public void Missing_samples_that_moved_or_changed_kind_are_counted()
    {
        var quality = Quality.Measure(Floats(1, float.NaN, 3, float.NaN), Floats(1, 2, float.NaN, float.NegativeInfinity));

        Assert.Equal((0, int.MaxValue, 3L), (quality.LargestError, quality.MaxError, quality.MisplacedSamples));
    }

    [Fact]
    public void An_image_with_no_real_sample_equals_itself()
    {
        PixelView nothing = PixelView.From<float>(Enumerable.Repeat(float.NaN, 144).ToArray(), 12, 12, new(1, SampleType.Float32));

        Assert.Equal(new(double.PositiveInfinity, 1, null, 0), Quality.Measure(nothing, nothing));
    }

    [Fact]
    public void One_images_no_data_value_serves_both()
    {
        var layout = new PixelLayout(1, SampleType.Signed16);
        PixelView declared = PixelView.From<short>(new short[] { -9999, 5 }, 2, 1, layout with { NoData = -9999 });

        var quality = Quality.Measure(declared, PixelView.From<short>(new short[] { -9999, 8 }, 2, 1, layout));

        Assert.Equal(20 * Math.Log10(65535.0 / 3), quality.Psnr, 1e-9);
        Assert.Equal((3, 0L), (quality.MaxError, quality.MisplacedSamples));
    }

    [Fact]
    public void The_largest_error_of_32_bits_does_not_overflow()
    {
        var layout = new PixelLayout(1, SampleType.Unsigned32);

        var quality = Quality.Measure(PixelView.From<uint>(new uint[] { 0, uint.MaxValue }, 2, 1, layout), PixelView.From<uint>(new uint[] { 0, 0 }, 2, 1, layout));

        Assert.Equal((uint.MaxValue, int.MaxValue), (quality.LargestError, quality.MaxError));
    }

    [Fact]
    public void Floats_in_any_order_score_as_the_integers_that_they_hold()
    {
        PixelView reference = Pictures.Stripes(40, 30), test = Pictures.Stripes(40, 30, noise: 9);
        float[] planes = [.. Enumerable.Range(0, 3600).Select(at => (float)test.Pixels.Span[(3 * (at % 1200)) + 2 - (at / 1200)])];
        var layout = new PixelLayout(3, SampleType.Float32);

        var quality = Quality.Measure(
            PixelView.From<float>(Array.ConvertAll(reference.Pixels.ToArray(), sample => (float)sample), 40, 30, layout),
            PixelView.From<float>(planes, 40, 30, layout with { IsPlanar = true, IsBgr = true }));

        Assert.Equal(Quality.Measure(reference, test).Psnr, quality.Psnr, 1e-9);
        Assert.Equal(Quality.Measure(reference, test).Ssim.Value, quality.Ssim.Value, 1e-5);
    }

    [Fact]
    public void Floats_do_not_compare_with_bytes() =>
        Assert.Contains("Float32 and Unsigned8", Assert.Throws<ArgumentException>(() => Quality.Measure(Floats(1, 2), Pictures.Stripes(2, 1, 1))).Message);

    private static PixelView Floats(params float[] samples) => PixelView.From<float>(samples, samples.Length, 1, new(1, SampleType.Float32));
}
