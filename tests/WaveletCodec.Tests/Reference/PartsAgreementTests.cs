using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Reference;

/// <summary>The library and the reference decoder must put a file's parts together in the same way, at every size.</summary>
public class PartsAgreementTests
{
    private static readonly EncodeOptions Exact = Fast with { Target = Target.Lossless };

    private static readonly Dictionary<string, (CodingMethods Methods, Func<byte[]> Make)> Files = new()
    {
        ["mixed"] = (CodingMethods.Wavelet | CodingMethods.Graphics, () => Wavelet.Encode(Screens.Page(150, 110, PixelLayout.Rgb8, new(45, 13, 99, 90)), Fast)),
        ["cut-out"] = (CodingMethods.Wavelet | CodingMethods.Graphics, () => Wavelet.Encode(CutOut(), Fast)),
        ["preview"] = (CodingMethods.PredictedPixels | CodingMethods.Preview, () => WithPreview(Pictures.Photo(43, 30), Pictures.Photo(11, 8))),
        ["preview-floats"] = (CodingMethods.PredictedPixels | CodingMethods.Preview, () => WithPreview(Samplers.Named("light"), Ground(9, 5))),
        ["pixels-and-graphics"] = (CodingMethods.PredictedPixels | CodingMethods.Graphics, () => Wavelet.Encode(Screens.Page(1100, 14, PixelLayout.Gray8, new(512, 0, 588, 14)), Exact)),
        ["ranges-floats"] = (CodingMethods.Wavelet, () => Wavelet.Encode(Ground(80, 55), Fast)),
        ["ranges-halves"] = (CodingMethods.Wavelet, () => Wavelet.Encode(Samplers.Named("halves"), Fast)),
        ["ranges-32bit"] = (CodingMethods.Wavelet, () => Wavelet.Encode(Samplers.Named("32-bit"), Fast)),
        ["missing-floats"] = (CodingMethods.Wavelet, () => Wavelet.Encode(Samplers.Named("holes"), Fast)),
        ["missing-integers"] = (CodingMethods.Wavelet, () => Wavelet.Encode(Samplers.Named("no data"), Fast)),
        ["missing-bounded"] = (CodingMethods.PredictedPixels, () => Wavelet.Encode(Samplers.Named("holes"), Fast with { Target = Target.MaxError(0.1) })),
    };

    public static TheoryData<string> EachFile => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(EachFile))]
    public void At_each_reduction(string name)
    {
        byte[] file = Files[name].Make();

        Assert.Equal(Files[name].Methods, Wavelet.Identify(file).Methods);
        Assert.All([0, 1, 2, 4], reduce => AssertSame(ReferenceDecoder.Decode(file, reduce).Samples, Decode(file, new() { Reduce = reduce }).Pixels.Span, reduce));
    }

    [Fact]
    public void On_pages_of_different_kinds()
    {
        PixelView[] pages = [Samplers.Named("holes"), Screens.Text(40, 30, PixelLayout.Rgb8), Samplers.Named("16-bit")];
        using var stream = new MemoryStream();
        WaveletPages.Encode(pages.Select(page => new PageSource(page)), stream, Exact);

        Assert.All(pages, (page, index) => AssertSame(page.Pixels.Span, ReferenceDecoder.Decode(stream.ToArray(), page: index).Samples, index));
    }

    private static PixelView Ground(int width, int height) =>
        Measurements.From(width, height, new(1, SampleType.Float32), (x, y, channel) => 273 + 30 * Measurements.Ground(x, y, channel));

    private static PixelView CutOut() => Measurements.From(76, 64, PixelLayout.Rgba8, (x, y, channel) =>
        channel < 3 ? 255 * Measurements.Ground(x, y, channel) : (x - 38) * (x - 38) + (y - 32) * (y - 32) < 900 ? 255 : 0);

    // An encoder gives no preview to a picture so small.
    private static byte[] WithPreview(PixelView image, PixelView quarter)
    {
        FileParts whole = FileParts.Of(Wavelet.Encode(image, Exact)), small = FileParts.Of(Wavelet.Encode(quarter, Fast with { WaveletOnly = true }));
        return new FileParts(whole.Header with { Wavelet = small.Coding, Ranges = small.Header.Ranges, PreviewHalvings = 2 }, [.. small.Pixels, .. whole.Pixels]).ToFile();
    }
}
