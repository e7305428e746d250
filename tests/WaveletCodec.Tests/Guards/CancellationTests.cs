using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling;
using WaveletCodec.Pipeline;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pyramid;
using WaveletCodec.Support;
using WaveletCodec.Transforms;

namespace WaveletCodec.Tests.Guards;

/// <summary>A file chooses the size of its tiles, so the work on one tile must itself look at the token.</summary>
public sealed class CancellationTests
{
    private static readonly ImageInfo Image = new(64, 64, PixelLayout.Gray8);

    public static TheoryData<int> AllModels => [.. Enum.GetValues<Model>().Select(model => (int)model)];

    [Theory]
    [MemberData(nameof(AllModels))]
    public void A_tile_stops_part_of_the_way_through(int model)
    {
        WaveletCoding coding = EncoderChoices.Coding(Image, new(), step: 9) with { Model = (Model)model };
        Decomposition shape = coding.Decompose();
        using var arena = new Arena();
        using var chunks = new TileChunks([.. Enumerable.Repeat(8, coding.Layers)]);
        var decoder = new TileDecoder(coding, new TileBands(arena, coding, shape), new TileModels(arena, coding, shape).Reader());

        AssertStops(() => decoder.Decode(coding.Image, chunks, new TileOutput(new Coefficients(arena, shape))));
    }

    [Fact]
    public void So_does_the_pyramid_which_holds_the_whole_image()
    {
        using var arena = new Arena();

        AssertStops(new LaplacianPyramid(arena, EncoderChoices.Coding(Image, new() { Transform = Transform.Pyramid }, step: 9).Decompose()).Reduce);
    }

    private static void AssertStops(Action work)
    {
        using var watch = Checkpoint.Watch(new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(work);
    }
}
