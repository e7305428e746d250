using WaveletCodec.Coders.Graphics;
using WaveletCodec.Coders.Predicted;
using WaveletCodec.Tests.Support;

namespace WaveletCodec.Tests.Reference;

/// <summary>The library and the reference decoder must give the same samples for each pixel coder, on what an encoder writes and on any other bytes.</summary>
public class PixelAgreementTests
{
    private static readonly PixelLayout[] Layouts =
    [
        PixelLayout.Gray8, PixelLayout.Gray8 with { MaxValue = 1 }, PixelLayout.GrayAlpha8, PixelLayout.Rgb8, PixelLayout.Rgba8, PixelLayout.Gray16 with { MaxValue = 4095 },
        PixelLayout.GrayAlpha16, PixelLayout.Rgb16, new(3, SampleType.Signed8), new(6, SampleType.Signed16) { MaxValue = 2047 },
        new(1, SampleType.Float16), new(2, SampleType.Float32) { HasAlpha = true }, new(1, SampleType.Signed32), new(1, SampleType.Unsigned32), new(1, SampleType.Float32),
    ];

    public static TheoryData<string> EachPicture => [.. Samplers.Names];

    public static TheoryData<Effort> EachEffort => [.. Enum.GetValues<Effort>()];

    public static TheoryData<int> EachLayout => [.. Enumerable.Range(0, Layouts.Length)];

    [Theory]
    [MemberData(nameof(EachPicture))]
    public void On_predicted_tiles(string name)
    {
        PixelView picture = Samplers.Named(name);
        foreach (var (effort, bound) in new[] { (Effort.Fast, 0), (Effort.Balanced, 0), (Effort.Best, 0), (Effort.Fast, 1), (Effort.Balanced, 3) })
        {
            AssertAgreement(picture.Info(), isGraphics: false, PredictedCoder.Encode(picture, effort, new(bound, picture.Layout.NoData), new()));
        }
    }

    [Fact]
    public void On_diagonals_of_several_runs()
    {
        PixelView picture = Pictures.Photo(270, 135, PixelLayout.Gray16 with { MaxValue = 16383 });
        AssertAgreement(picture.Info(), isGraphics: false, PredictedCoder.Encode(picture, Effort.Fast, new(), new()));
    }

    [Theory]
    [MemberData(nameof(EachEffort))]
    public void On_graphics_tiles_with_each_kind_of_holes(Effort effort)
    {
        byte[] mask = [.. Enumerable.Range(0, 52 * 36).Select(index => (byte)((index % 52 < 9 && index / 52 > 20) || index % 97 == 0 ? 1 : 0))];
        foreach (var (index, layout) in Layouts.Index())
        {
            double[] page = Screens.Page(52, 36, layout.IsWide ? new(layout.Channels, SampleType.Unsigned16) : layout, new(28, 18, 24, 18)).Values();
            PixelView picture = Measurements.From(52, 36, layout, (x, y, channel) => page[(y * 52 + x) * layout.Channels + channel] / (layout.IsFloat ? -7 : 1));
            byte[] chunk = GraphicsCoder.Encode(picture, new(effort) { KeepsAlpha = true }, (index + (int)effort) % 2 == 0 ? mask : [], default);
            AssertAgreement(picture.Info(), isGraphics: true, chunk);
        }
    }

    [Theory]
    [MemberData(nameof(EachLayout))]
    public void On_chunks_that_no_encoder_made(int layout)
    {
        var random = new Random(layout);
        for (int round = 0; round < 12; round++)
        {
            var image = new ImageInfo(random.Next(1, 20), random.Next(1, 12), Layouts[layout]);
            byte[] chunk = new byte[1 + (image.Width * image.Height * image.Layout.BytesPerPixel)];
            random.NextBytes(chunk);
            chunk[0] = random.Pick<byte>(0, 0, 1, 3, 5, 9, 255);
            AssertAgreement(image, isGraphics: false, chunk);
            chunk[0] = (byte)(round % 3 + 4 * random.Next(image.Layout.HasAlpha ? 3 : 2));
            AssertAgreement(image, isGraphics: true, chunk);
        }
    }

    private static void AssertAgreement(ImageInfo image, bool isGraphics, byte[] chunk)
    {
        var header = new WaveletCodec.Container.Header(image.Width, image.Height, image.Layout)
        {
            Pixels = new() { Effort = Effort.Fast, PredictedShift = isGraphics ? null : 9, GraphicsShift = isGraphics ? 9 : null },
        };
        byte[] file = new FileParts(header, [chunk]).ToFile();
        Codec.AssertSame(ReferenceDecoder.Decode(file).Samples, Codec.Decode(file).Pixels.Span, (image.Layout, isGraphics, chunk[0]));
    }
}
