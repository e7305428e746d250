using WaveletCodec.Coders.Graphics;
using WaveletCodec.Tests.Support;

namespace WaveletCodec.Tests.Coders;

public class GraphicsCoderTests
{
    private static readonly PixelLayout[] Layouts =
    [
        PixelLayout.Gray8, PixelLayout.Gray8 with { MaxValue = 1 }, PixelLayout.GrayAlpha8, PixelLayout.Rgb8, PixelLayout.Rgba8,
        PixelLayout.Gray16 with { MaxValue = 4095 }, PixelLayout.GrayAlpha16, PixelLayout.Rgb16, PixelLayout.Rgba16,
        new(3, SampleType.Signed8), new(1, SampleType.Signed16), new(1, SampleType.Signed8) { MaxValue = 0 }, new(7, SampleType.Signed16),
    ];

    public static TheoryData<Effort> Efforts => [Effort.Fast, Effort.Balanced, Effort.Best];

    [Theory]
    [MemberData(nameof(Efforts))]
    public void Every_layout_and_shape_comes_back_exactly(Effort effort)
    {
        foreach (var layout in Layouts)
        {
            PixelView[] pictures =
            [
                Screens.Page(83, 60, layout, new(40, 20, 37, 30)), Screens.Text(130, 23, layout, padding: 5), Pictures.Noise(17, 9, layout),
                Pictures.Noise(1, 1, layout), Pictures.Chart(1, 70, layout), Pictures.Chart(200, 1, layout),
            ];
            Assert.All(pictures, picture => Assert.Equal(picture.Samples(), Decode(Encode(picture, new(effort)), picture).Samples()));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(1000)]
    public void No_sample_is_off_by_more_than_the_bound(int bound)
    {
        foreach (var layout in Layouts)
        {
            var picture = Screens.Page(83, 60, layout, new(40, 20, 37, 30));
            int[] decoded = Decode(Encode(picture, new(Effort.Balanced, bound)), picture).Samples();
            Assert.InRange(picture.Samples().Zip(decoded, (left, right) => Math.Abs(left - right)).Max(), 0, bound);
        }
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 2)]
    public void Holes_keep_what_lies_underneath_but_for_their_alpha_if_that_is_asked_for(bool keepsAlpha, int bound)
    {
        foreach (var layout in Layouts)
        {
            var picture = Screens.Page(83, 60, layout, new(40, 20, 37, 30));
            byte[] mask = [.. Enumerable.Range(0, 83 * 60).Select(index => (byte)((index % 83 > 30 && index / 83 > 25) || index % 97 == 0 ? 1 : 0))];
            byte[] chunk = GraphicsCoder.Encode(picture, new(Effort.Balanced, bound) { KeepsAlpha = keepsAlpha }, mask, default);

            int[] source = picture.Samples(), under = Pictures.Blank(83, 60, layout).View.Samples(), decoded = Decode(chunk, picture).Samples();
            for (int index = 0; index < source.Length; index++)
            {
                bool isHole = mask[index / layout.Channels] != 0, isKept = keepsAlpha && layout.HasAlpha && (index + 1) % layout.Channels == 0;
                Assert.InRange(Math.Abs(decoded[index] - (isHole && !isKept ? under : source)[index]), 0, isHole ? 0 : bound);
            }
        }
    }

    [Fact]
    public void Repeated_letters_cost_little_and_more_effort_costs_less()
    {
        int Size(int height, Effort effort) => Encode(Screens.Text(400, height, PixelLayout.Rgb8), new(effort)).Length;

        Assert.InRange(Size(400, Effort.Balanced), 0, 2.5 * Size(50, Effort.Balanced));
        Assert.True(Size(200, Effort.Best) < Size(200, Effort.Balanced) && Size(200, Effort.Balanced) < Size(200, Effort.Fast));
    }

    [Fact]
    public void A_cut_chunk_gives_its_first_rows_exactly_and_leaves_the_others()
    {
        var picture = Screens.Page(90, 80, PixelLayout.Rgb8, new(30, 5, 50, 70));
        byte[] chunk = Encode(picture, new(Effort.Balanced));
        for (int length = 0, before = 0; length < chunk.Length; length += 97)
        {
            var buffer = Pictures.Blank(90, 80, picture.Layout);
            int rows = GraphicsCoder.Decode(chunk.AsSpan(0, length), isCut: true, buffer, default);

            Assert.InRange(rows, Math.Max(before, (80 * length / chunk.Length) - 20), 79);
            Assert.Equal(picture.Pixels[..(rows * 270)], buffer.View.Pixels[..(rows * 270)]);
            Assert.False(buffer.View.Pixels.Span[(rows * 270)..].ContainsAnyExcept((byte)0xEE));
            before = rows;
        }
    }

    [Fact]
    public void The_top_of_a_tile_decodes_by_itself()
    {
        var picture = Screens.Text(90, 80, PixelLayout.Rgb8);
        var buffer = Pictures.Blank(90, 17, picture.Layout);

        Assert.Equal(17, GraphicsCoder.Decode(Encode(picture, new(Effort.Fast)), isCut: false, buffer, default, height: 80));
        Assert.Equal(picture.Rows(0, 17).Samples(), buffer.View.Samples());
    }

    [Fact]
    public void Any_bytes_decode_to_samples_within_range()
    {
        var random = new Random(1);
        for (int round = 0; round < 300; round++)
        {
            var layout = Layouts[round % Layouts.Length];
            byte[] chunk = new byte[random.Next(1, 300)];
            random.NextBytes(chunk);
            chunk[0] = (byte)random.Next(13);
            var buffer = Pictures.Blank(random.Next(1, 40), random.Next(1, 20), layout);
            buffer.Pixels.Span.Clear();

            GraphicsCoder.Decode(chunk, isCut: false, buffer, default);

            Assert.All(buffer.View.Samples(), sample => Assert.InRange(sample, layout.MinValue, layout.MaxValue));
        }
    }

    [Fact]
    public void Text_and_charts_suit_it_and_photographs_do_not()
    {
        foreach (var layout in new[] { PixelLayout.Gray8, PixelLayout.Rgb8, PixelLayout.Rgba16 })
        {
            Assert.True(GraphicsContent.Suits(Screens.Text(300, 200, layout)));
            Assert.NotEqual(false, GraphicsContent.Suits(Screens.Page(300, 200, layout, new(150, 40, 120, 100))));
            Assert.True(GraphicsContent.Suits(Pictures.Chart(300, 200, layout)));
            Assert.False(GraphicsContent.Suits(Pictures.Photo(300, 200, layout)));
        }
    }

    private static byte[] Encode(PixelView picture, GraphicsSettings settings) => GraphicsCoder.Encode(picture, settings, default, default);

    private static PixelView Decode(byte[] chunk, PixelView like)
    {
        var buffer = Pictures.Blank(like.Width, like.Height, like.Layout, padding: 3);
        Assert.Equal(like.Height, GraphicsCoder.Decode(chunk, isCut: false, buffer, default));
        return buffer.View;
    }
}
