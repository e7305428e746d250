using WaveletCodec.Metrics;
using WaveletCodec.Tests.Support;

namespace WaveletCodec.Tests.Pipeline;

public class MixedPictureTests
{
    // It starts and ends inside blocks.
    private static readonly Region Photograph = new(131, 45, 171, 150);

    public static TheoryData<string> Targets => ["quality", "bytes", "psnr"];

    [Theory]
    [MemberData(nameof(Targets))]
    public void A_page_gets_graphics_around_a_wavelet_photograph_and_beats_the_wavelet_alone(string kind)
    {
        PixelView page = Screens.Page(320, 240, PixelLayout.Rgb8, Photograph);
        var options = new EncodeOptions
        {
            Effort = Effort.Fast,
            Tune = Tune.Visual,
            Target = kind switch { "quality" => Target.Quality(80), "bytes" => Target.Bytes(7000), _ => Target.Psnr(42) },
        };

        byte[] file = Wavelet.Encode(page, options);

        using DecodedImage mixed = Wavelet.Decode(file);
        using DecodedImage plain = Wavelet.Decode(Wavelet.Encode(page, options with { WaveletOnly = true, Target = Target.Bytes(file.Length) }));
        Assert.Equal(CodingMethods.Wavelet | CodingMethods.Graphics, Wavelet.Identify(file).Methods);
        Assert.True(Ssimulacra2.Of(page, mixed.View) > Ssimulacra2.Of(page, plain.View) + 10);
        Assert.True(kind != "bytes" || file.Length is >= 6930 and <= 7000);
        Assert.True(kind != "psnr" || Pictures.Psnr(page, mixed.View) is >= 42 and < 42.3);

        // No seam: the margin is untouched right up to the photograph, whose rim is about as good as its middle.
        Assert.All(Rim(Photograph.X - 1, Photograph.Y - 1, Photograph.Width + 2, Photograph.Height + 2), line => Assert.Equal(page.Samples(line), mixed.View.Samples(line)));
        Assert.All(Rim(Photograph.X, Photograph.Y, Photograph.Width, Photograph.Height), line => Assert.InRange(Error(line), 0, 2 * Error(Photograph)));

        double Error(Region area) => page.Samples(area).Zip(mixed.View.Samples(area), (left, right) => Math.Abs(left - right)).Average();

        static Region[] Rim(int x, int y, int width, int height) => [new(x, y, width, 1), new(x, y + height - 1, width, 1), new(x, y, 1, height), new(x + width - 1, y, 1, height)];
    }

    [Fact]
    public void Any_layout_and_any_way_to_hand_over_rows_gives_the_same_mixed_file()
    {
        PixelLayout[] layouts = [PixelLayout.Gray8, PixelLayout.Rgb16, PixelLayout.Rgba8, new(5, SampleType.Signed8)];
        foreach (PixelLayout layout in layouts)
        {
            PixelView page = Screens.Page(320, 240, layout, Photograph);
            var options = new EncodeOptions { Effort = Effort.Fast, Threads = 1 };
            byte[] file = Wavelet.Encode(page, options);
            using var stream = new MemoryStream();
            using var writer = new WaveletWriter(stream, page.Info(), options with { Threads = 3 });
            writer.WriteRows(page.Rows(0, 7));
            writer.WriteRows(page.Rows(7, 233));
            writer.Complete();

            using DecodedImage decoded = Wavelet.Decode(file);
            Assert.True(Wavelet.Identify(file).Methods.HasFlag(CodingMethods.Graphics));
            Assert.InRange(Pictures.Psnr(page, decoded.View), 35, 100);
            Assert.Equal(file, stream.ToArray());
            Assert.Equal(file, Wavelet.Encode(Screens.Page(320, 240, layout with { IsPlanar = true }, Photograph), options));
        }
    }

    [Fact]
    public void A_photograph_taller_than_the_rows_held_back_streams_to_the_same_file_as_the_wavelet_alone()
    {
        PixelView photo = Pictures.Noise(1100, 250, new(8, SampleType.Unsigned8));
        var options = new EncodeOptions { Effort = Effort.Fast, Target = Target.Quality(5) };
        using var stream = new MemoryStream();
        using var writer = new WaveletWriter(stream, photo.Info(), options);
        writer.WriteRows(photo);
        writer.Complete();

        Assert.Equal(Wavelet.Encode(photo, options with { WaveletOnly = true }), stream.ToArray());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cut_out_keeps_its_hard_alpha_exactly(bool isBlankOutside)
    {
        int[] photo = Pictures.Photo(200, 160).Samples();
        PixelView cutOut = Pictures.From(200, 160, PixelLayout.Rgba8, (x, y, channel) =>
        {
            bool isInside = ((x - 100) * (x - 100)) + ((y - 80) * (y - 80)) < 70 * 70;
            return channel == 3 ? (isInside ? 1 : 0) : isInside || !isBlankOutside ? photo[(((y * 200) + x) * 3) + channel] / 255.0 : 0;
        });
        var options = new EncodeOptions { Effort = Effort.Fast, Target = Target.Quality(70) };

        byte[] file = Wavelet.Encode(cutOut, options);

        using DecodedImage decoded = Wavelet.Decode(file);
        Assert.Equal(Alpha(cutOut), Alpha(decoded.View));
        Assert.InRange(file.Length, 0, Wavelet.Encode(cutOut, options with { WaveletOnly = true }).Length);

        static int[] Alpha(PixelView view) => [.. view.Samples().Where((_, index) => index % 4 == 3)];
    }

    [Fact]
    public void No_lossy_file_is_larger_than_the_exact_one()
    {
        PixelView[] pictures =
        [
            Pictures.Chart(200, 150, PixelLayout.Rgb8), Screens.Text(160, 90, PixelLayout.Gray8), Pictures.Noise(60, 60, PixelLayout.Gray8 with { MaxValue = 1 }),
            Pictures.From(90, 90, PixelLayout.Gray16, (x, y, _) => ((x / 9) + (y / 13)) % 5 / 60000.0), Pictures.Photo(64, 48),
        ];
        foreach (PixelView picture in pictures)
        {
            int exact = Wavelet.Encode(picture, new() { Effort = Effort.Fast, Target = Target.Lossless }).Length;
            Target[] targets = [Target.Psnr(45), Target.Psnr(65), Target.Quality(75), Target.Quality(100), Target.Bytes(2 * exact)];
            Assert.All(targets, target => Assert.InRange(Wavelet.Encode(picture, new() { Effort = Effort.Fast, Target = target }).Length, 0, exact));
        }
    }
}
