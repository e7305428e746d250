using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Container;

/// <summary>The small files that the fuzz test starts from. Each model and each kind of chunk is in some.</summary>
internal static class FuzzSeeds
{
    public static IEnumerable<FileParts> All() => [.. OfWavelets(), .. OfPixels(), .. OfMeasurements(), .. Golden()];

    private static IEnumerable<FileParts> OfWavelets()
    {
        PixelView grey = Pictures.Photo(37, 21, PixelLayout.Gray16), colour = Pictures.Photo(18, 17, PixelLayout.Rgba8);
        var labelled = new PixelView(colour.Pixels, 9, 9, PixelLayout.Rgb8)
        {
            Metadata = new() { Gamma = 1, Resolution = new(1, 1, default), Extras = ImageMetadata.None.Extras.Add("name", new byte[3]) },
        };
        EncodeOptions[] options =
        [
            Fast, FastLossless, new(), new() { Target = Target.Lossless, WaveletOnly = true }, new() { Effort = Effort.Best }, new() { Tune = Tune.Visual, Levels = 5 },
            Fast with { Transform = Transform.Pyramid }, Fast with { Filter = CustomBank }, Fast with { Filter = Bank("db3") },
        ];
        return options.SelectMany(option => new[] { grey, colour, labelled }.Select(image => FileParts.Of(Wavelet.Encode(image, option))));
    }

    private static IEnumerable<FileParts> OfPixels() =>
        from image in new[] { Pictures.Photo(23, 19), Pictures.Photo(21, 20, PixelLayout.GrayAlpha16), Pictures.Chart(60, 40, PixelLayout.Rgba8), Pictures.Chart(50, 30, PixelLayout.Gray16) }
        from effort in Enum.GetValues<Effort>()
        from bound in new[] { 0, 3 }
        select FileParts.Of(Wavelet.Encode(image, new() { Effort = effort, Target = Target.MaxError(bound) }));

    private static IEnumerable<FileParts> OfMeasurements() =>
        from type in new[] { SampleType.Signed16, SampleType.Unsigned32, SampleType.Signed32, SampleType.Float16, SampleType.Float32 }
        let image = Measurements.From(22, 17, new(1, type) { NoData = 7 }, (x, y, channel) => x + y < 9 ? 7 : 8 + (900 * Measurements.Ground(x, y, channel)))
        from target in new[] { Target.Lossless, Target.MaxError(4), Target.Quality(60) }
        select FileParts.Of(Wavelet.Encode(image, Fast with { Target = target }));

    // These reach the models that the encoder no longer writes, and the parts that it writes only for large pictures.
    private static IEnumerable<FileParts> Golden() =>
        from name in Tests.Golden.Manifest.Names
        let file = Tests.Golden.Manifest.Read(name)
        let image = Wavelet.Identify(file, new() { MaxLevels = 30 }).Image
        where image.Width * image.Height <= 5000 && !name.StartsWith("bank-", StringComparison.Ordinal) && !name.StartsWith("invented-", StringComparison.Ordinal)
        select FileParts.Of(file);
}
