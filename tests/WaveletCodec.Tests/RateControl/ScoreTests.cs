using WaveletCodec.Metrics;
using WaveletCodec.Tests.Support;

namespace WaveletCodec.Tests.RateControl;

public class ScoreTests
{
    public static TheoryData<int, int, int, int, Effort, double> Cases => new()
    {
        { 160, 130, 3, 255, Effort.Fast, 30 },
        { 160, 130, 3, 255, Effort.Balanced, 70 },
        { 96, 80, 3, 255, Effort.Best, 85 },
        { 1100, 40, 3, 255, Effort.Fast, 90 },
        { 130, 150, 1, 255, Effort.Fast, 60 },
        { 130, 120, 4, 255, Effort.Fast, 75 },
        { 120, 130, 3, 4095, Effort.Fast, 80 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_decoded_picture_is_at_most_a_point_over(int width, int height, int channels, int maxValue, Effort effort, double score)
    {
        PixelView photo = Pictures.Photo(width, height, new(channels, maxValue > 255 ? SampleType.Unsigned16 : SampleType.Unsigned8) { MaxValue = maxValue });

        byte[] file = Wavelet.Encode(photo, new() { Target = Target.Score(score), Effort = effort });

        Assert.InRange(Ssimulacra2.Of(photo, Codec.Decode(file)).Value, score, score + 1);
    }

    [Fact]
    public void A_drawing_reaches_its_score_in_no_more_than_its_exact_size()
    {
        PixelView chart = Pictures.Chart(200, 150, PixelLayout.Rgb8);

        byte[] file = Wavelet.Encode(chart, Codec.Fast with { Target = Target.Score(80) });

        Assert.InRange(Ssimulacra2.Of(chart, Codec.Decode(file)).Value, 80, 100);
        Assert.InRange(file.Length, 1, Wavelet.Encode(chart, Codec.FastLossless).Length);
    }

    [Theory]
    [InlineData(7, 50)]
    [InlineData(40, 100)]
    public void A_tiny_picture_and_a_score_of_100_are_exact(int height, double score)
    {
        PixelView photo = Pictures.Photo(40, height);

        Codec.AssertSame(photo, Codec.Decode(Wavelet.Encode(photo, Codec.Fast with { Target = Target.Score(score) })));
    }

    [Fact]
    public void Rows_that_come_once_give_the_same_file()
    {
        PixelView photo = Pictures.Photo(90, 70);
        EncodeOptions options = Codec.Fast with { Target = Target.Score(70) };
        using var output = new MemoryStream();

        using var writer = new WaveletWriter(output, photo.Info(), options);
        writer.WriteRows(photo);
        writer.Complete();

        Assert.Equal(Wavelet.Encode(photo, options), output.ToArray());
    }

    [Theory]
    [InlineData(1, SampleType.Signed16, null, "Signed16 samples")]
    [InlineData(3, SampleType.Float32, null, "Float32 samples")]
    [InlineData(5, SampleType.Unsigned8, null, "5 channels")]
    [InlineData(1, SampleType.Unsigned8, 0.0, "no-data value")]
    public void Data_that_is_no_picture_is_refused_by_name(int channels, SampleType type, double? noData, string named)
    {
        var data = new PixelView(new byte[16 * 16 * 12], 16, 16, new(channels, type) { NoData = noData });

        Assert.Contains(named, Assert.Throws<ArgumentException>(() => Wavelet.Encode(data, new() { Target = Target.Score(70) })).Message);
    }

    [Theory]
    [InlineData(1, SampleType.Unsigned8, Tune.Visual)]
    [InlineData(4, SampleType.Unsigned16, Tune.Visual)]
    [InlineData(1, SampleType.Unsigned16, Tune.Psnr)]
    [InlineData(3, SampleType.Signed8, Tune.Psnr)]
    [InlineData(5, SampleType.Unsigned8, Tune.Psnr)]
    public void The_automatic_tune_is_for_the_eye_on_ordinary_pictures(int channels, SampleType type, Tune expected)
    {
        PixelView image = Pictures.Photo(48, 40, new(channels, type));

        Assert.Equal(Wavelet.Encode(image, Codec.Fast with { Tune = expected }), Wavelet.Encode(image, Codec.Fast with { Tune = Tune.Automatic }));
    }
}
