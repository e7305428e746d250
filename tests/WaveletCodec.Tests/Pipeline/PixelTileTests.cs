using WaveletCodec.Pixels;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Pipeline;

/// <summary>Files of predicted pixels and graphics serve regions, thumbnails, cut files and threads as the wavelet's do.</summary>
public sealed class PixelTileTests
{
    private static readonly EncodeOptions Exact = Fast with { Target = Target.Lossless };
    private static readonly PixelView Photograph = Pictures.Photo(1100, 560);

    // A drawing to the left of a photograph.
    private static readonly PixelView Page = Measurements.From(1300, 70, PixelLayout.Rgb8, (x, y, channel) =>
        x < 512 ? ((x / 9) + (y / 7) + channel) % 3 * 100 : Photograph.Pixels.Span[(y * Photograph.Stride) + (3 * (x - 512)) + channel]);

    private static readonly Lazy<byte[]> PhotographFile = new(() => Wavelet.Encode(Photograph, Exact));

    [Fact]
    public void The_encoder_chooses_by_content_unless_it_is_held_to_the_wavelet()
    {
        Assert.Equal(CodingMethods.PredictedPixels | CodingMethods.Preview, Wavelet.Identify(PhotographFile.Value).Methods);
        Assert.Equal(CodingMethods.Graphics, Methods(Page.Crop(new(0, 0, 500, 70)), Exact));
        Assert.Equal(CodingMethods.Graphics | CodingMethods.PredictedPixels, Methods(Page, Exact) & ~CodingMethods.Preview);
        Assert.All([Exact with { WaveletOnly = true }, Exact with { Levels = 3 }, Exact with { Filter = Bank("5/3") }], options =>
            Assert.Equal(CodingMethods.Wavelet, Methods(Page, options)));

        static CodingMethods Methods(PixelView image, EncodeOptions options) => Wavelet.Identify(Wavelet.Encode(image, options)).Methods;
    }

    [Theory]
    [InlineData(SampleType.Unsigned8, 2)]
    [InlineData(SampleType.Unsigned16, 300)]
    [InlineData(SampleType.Float32, 0.01)]
    public void A_scan_on_a_blank_ground_is_predicted(SampleType type, double bound)
    {
        var layout = new PixelLayout(1, type);
        PixelView scan = Measurements.From(240, 200, layout, (x, y, _) =>
            Math.Abs((x % 120) - 60) + Math.Abs(y - 100) < 55 ? layout.MaxValue * Measurements.Ground(x, y, 0) : 0);

        Assert.Equal(CodingMethods.PredictedPixels, Wavelet.Identify(Wavelet.Encode(scan, Fast with { Target = Target.MaxError(bound) })).Methods & ~CodingMethods.Preview);
    }

    [Fact]
    public void A_bound_never_costs_more_than_exactness()
    {
        PixelView ramp = Measurements.From(256, 256, PixelLayout.Rgb8, (x, y, channel) => channel == 0 ? x : channel == 1 ? y : (x + y) / 2);
        foreach (PixelView picture in new[] { ramp, Pictures.Chart(200, 150, PixelLayout.Rgb8), Screens.Text(160, 90, PixelLayout.Gray8), Pictures.Photo(3, 2) })
        {
            int exact = Wavelet.Encode(picture, Exact).Length;
            Assert.All([1, 2, 9], bound => Assert.InRange(Wavelet.Encode(picture, Fast with { Target = Target.MaxError(bound) }).Length, 0, exact));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_region_at_any_size_equals_that_part_of_the_whole(int bound)
    {
        var random = new Random(bound);
        byte[] file = Wavelet.Encode(Page, Fast with { Target = Target.MaxError(bound) });
        Assert.InRange(Measurements.Errors(Page, Decode(file)).Max(), 0, bound);
        foreach (int reduce in new[] { 0, 1, 3, 5, 12 })
        {
            PixelView whole = Decode(file, new() { Reduce = reduce });
            for (int round = 0; round < 4; round++)
            {
                int x = random.Next(Page.Width), y = random.Next(Page.Height);
                var region = new Region(x, y, random.Next(Page.Width - x) + 1, random.Next(Page.Height - y) + 1);
                PixelView part = Decode(file, new() { Reduce = reduce, Region = region });
                AssertSame(whole.Crop(new(x >> reduce, y >> reduce, part.Width, part.Height)), part, (reduce, region));
            }
        }
    }

    [Fact]
    public void Threads_and_strips_of_any_height_give_the_same_bytes()
    {
        using var streamed = new MemoryStream();
        using (var writer = new WaveletWriter(streamed, Photograph.Info(), Exact with { Threads = 1 }))
        {
            for (int y = 0; y < Photograph.Height; y += 37)
            {
                writer.WriteRows(Photograph.Rows(y, Math.Min(37, Photograph.Height - y)));
            }

            writer.Complete();
        }

        AssertSame<byte>(PhotographFile.Value, streamed.ToArray());
    }

    [Fact]
    public void A_thumbnail_needs_only_the_first_hundredth_of_the_file()
    {
        byte[] file = PhotographFile.Value;
        PixelView thumbnail = Decode(file, new() { Reduce = 3 });
        using DecodedImage early = Wavelet.Decode(file.AsMemory(0, file.Length / 100), Partial with { Reduce = 3 });
        Assert.Empty(early.Losses);
        AssertSame(thumbnail, early.View);

        double[] values = Photograph.Values();
        PixelView means = Measurements.From(Photograph.Width / 8, Photograph.Height / 8, Photograph.Layout, (x, y, channel) =>
            0.5 + Enumerable.Range(0, 64).Average(index => values[(((((8 * y) + (index / 8)) * Photograph.Width) + (8 * x) + (index % 8)) * 3) + channel]));
        Assert.InRange(Pictures.Psnr(means, thumbnail.Crop(new(0, 0, means.Width, means.Height))), 30, 60);
    }

    [Fact]
    public void Half_of_the_file_shows_the_whole_picture()
    {
        byte[] file = PhotographFile.Value;
        Assert.Throws<TruncatedFileException>(() => Decode(file.AsMemory(0, file.Length / 2)));
        using DecodedImage half = Wavelet.Decode(file.AsMemory(0, file.Length / 2), Partial);
        Region first = new(0, 0, 512, 512), last = new(1024, 512, 76, 48);
        AssertSame(Photograph.Crop(first), half.View.Crop(first));
        Assert.Contains(new Loss(last, 1, IsDamaged: false), half.Losses);
        PixelView blank = Decode(file.AsMemory(0, FileParts.HeaderLength(file)), Partial);
        Assert.InRange(Pictures.Psnr(Photograph.Crop(last), half.View.Crop(last)), Pictures.Psnr(Photograph.Crop(last), blank.Crop(last)) + 4, 60);
        AssertSame(half.View.Crop(last), Decode(file.AsMemory(0, file.Length / 2), Partial with { Region = last }));
    }

    [Fact]
    public void A_damaged_preview_is_reported_and_costs_no_pixel()
    {
        byte[] file = [.. PhotographFile.Value];
        file[FileParts.HeaderLength(file)] ^= 1;
        Assert.Contains("preview", Assert.Throws<DamagedFileException>(() => Decode(file)).Message);
        using DecodedImage decoded = Wavelet.Decode(file, Partial);
        Assert.Equal([new Loss(null, 0, IsDamaged: true)], decoded.Losses);
        AssertSame(Photograph, decoded.View);
    }

    [Fact]
    public void Pixels_are_converted_as_a_wavelets_are()
    {
        PixelView grey = Pictures.Photo(70, 50, PixelLayout.Gray16 with { MaxValue = 1000 });
        PixelBuffer[] buffers = [Pictures.Blank(70, 50, PixelLayout.Bgra8, 5), Pictures.Blank(70, 50, PixelLayout.Bgra8, 5)];
        Wavelet.DecodeInto(new MemoryStream(Wavelet.Encode(grey, Exact)), buffers[0]);
        Wavelet.DecodeInto(new MemoryStream(Wavelet.Encode(grey, FastLossless)), buffers[1]);
        AssertSame<byte>(buffers[1].Pixels.Span, buffers[0].Pixels.Span);
    }
}
