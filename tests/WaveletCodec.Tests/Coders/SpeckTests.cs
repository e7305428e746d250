using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Coders;

/// <summary>Weak blocks are dropped to save time and bytes. A lone star or defect must not go with them.</summary>
public sealed class SpeckTests
{
    public static MatrixTheoryData<Effort, double> Cases => new([Effort.Fast, Effort.Balanced, Effort.Best], [3, 4, 6]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_lone_pixel_of_a_few_steps_is_still_there(Effort effort, double steps)
    {
        // Each star has blocks of its own, and together they lie at every offset within four pixels.
        const int Spacing = 65, Sky = 40, Quality = 75;
        double step = EncoderChoices.Step(Quality, PixelLayout.Gray8), height = steps * step;
        PixelView image = Pictures.From(4 * Spacing, 4 * Spacing, PixelLayout.Gray8, (x, y, _) => (Sky + (x % Spacing == 16 && y % Spacing == 8 ? height : 0)) / 255);
        PixelView decoded = Decode(Wavelet.Encode(image, new() { Effort = effort, Target = Target.Quality(Quality), Tune = Tune.Psnr, WaveletOnly = true }));

        // A pixel spreads over many coefficients, and rounding the small ones to zero can take two steps from it.
        Assert.InRange(image.Samples().Zip(decoded.Samples(), (original, result) => Math.Abs(original - result)).Max() / step, 0, 2.5);
    }
}
