using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Modeling;
using WaveletCodec.Tests.Support;

namespace WaveletCodec.Tests.Guards;

internal static class FlatFile
{
    /// <summary>A valid file of a square whose chunks are all empty. With the quad model it is flat and grey.</summary>
    public static byte[] Of(int side, string bank, int levels, int tileShift, Model model = Model.Adaptive)
    {
        var coding = new WaveletCoding
        {
            Width = side,
            Height = side,
            Layout = PixelLayout.Gray8,
            Model = model,
            Bank = Codec.Bank(bank),
            Levels = levels,
            TileShift = tileShift,
            Step = 1,
        };
        return new FileParts(coding, [.. Enumerable.Repeat(Array.Empty<byte>(), coding.Tiles.Count * coding.Tiles.Layers)]).ToFile();
    }
}
