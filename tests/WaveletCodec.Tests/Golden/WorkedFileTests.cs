using System.Text;
using WaveletCodec.Tests.Support;

namespace WaveletCodec.Tests.Golden;

public sealed class WorkedFileTests
{
    [Fact]
    public void The_file_on_the_formats_page_is_the_golden_one_and_gives_the_pixel_named()
    {
        using var page = new StreamReader(typeof(WorkedFileTests).Assembly.GetManifestResourceStream("format.md"), Encoding.UTF8);
        string listing = page.ReadToEnd().Split("### A worked file")[1].Split("```")[1];
        byte[] file = Convert.FromHexString(string.Concat(listing.Split('\n').Skip(1).Select(line => line.Split("  ")[0].Replace(" ", ""))));

        Assert.Equal(Manifest.Read("one-pixel.wvl"), file);
        Assert.Equal([143, 135, 126], Codec.Decode(file).Samples());
    }
}
