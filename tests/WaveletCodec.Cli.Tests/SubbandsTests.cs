using System.Text;
using WaveletCodec.Cli.Commands;

namespace WaveletCodec.Cli.Tests;

public sealed class SubbandsTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void Vertical_stripes_show_at_the_top_right_only()
    {
        byte[] stripes = [.. Enumerable.Range(0, 64).Select(index => (byte)(index % 2 == 0 ? 40 : 80))];
        byte[] mosaic = SubbandMosaic.Draw(new(stripes, 8, 8, PixelLayout.Gray8), FilterBank.Named("haar"), 1, default).Pixels.ToArray();
        Assert.Equal([60, 128, 128], [mosaic[(2 * 8) + 2], mosaic[(6 * 8) + 2], mosaic[(6 * 8) + 6]]);
        Assert.InRange(Math.Abs(mosaic[(2 * 8) + 6] - 128), 30, 128);
    }

    [Theory]
    [InlineData(1, 1, "9/7")]
    [InlineData(1, 7, "haar")]
    [InlineData(13, 2, "db3")]
    [InlineData(37, 21, "18/18")]
    [InlineData(37, 21, "db10")]
    public void A_flat_image_of_any_size_keeps_its_colour_in_the_corner_and_has_no_detail(int width, int height, string filter)
    {
        ushort[] colour = [257 * 10, 257 * 20, 257 * 30];
        ushort[] samples = [.. Enumerable.Repeat(colour, width * height).SelectMany(pixel => pixel)];
        var mosaic = SubbandMosaic.Draw(PixelView.From<ushort>(samples, width, height, PixelLayout.Rgb16), FilterBank.Named(filter), 8, default);
        byte[] pixels = mosaic.Pixels.ToArray();
        Assert.Equal((width, height), (mosaic.Width, mosaic.Height));
        Assert.Equal([10, 20, 30], pixels[..3]);
        Assert.All(pixels[3..], sample => Assert.True(sample is 128 or 72, $"{sample} is neither middle grey nor a border."));
    }

    [Fact]
    public void The_command_writes_a_PNG_and_says_what_it_leaves_out()
    {
        session.Write("in.pam", Encoding.ASCII.GetBytes("P7\nWIDTH 2\nHEIGHT 2\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\nabcdefgh"));
        Assert.Contains("2x2, 4 subbands of 5/3", session.Line("subbands ~/in.pam ~/out.png --filter 5/3 --levels 1").Warns("Alpha").Output);
        Assert.Equal("PNG"u8, session.Read("out.png").AsSpan(1, 3));
        session.Line("subbands ~/out.png ~/out.png").Fails("same file");
    }
}
