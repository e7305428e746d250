using WaveletCodec.Cli.Files.Formats;
using WaveletCodec.Cli.Files.Netpbm;
using WaveletCodec.Lab;

namespace WaveletCodec.Cli.Sweeps;

/// <summary>Lends the tool's image formats to the lab.</summary>
internal sealed class SweepFiles(Invocation invocation, Limits limits) : IImageFiles
{
    public PixelView Read(string path)
    {
        try
        {
            return ImageFile.Load(path, invocation, limits);
        }
        catch (Failure failure)
        {
            // The lab names the image itself.
            throw new InvalidDataException(Failure.Describe(failure.InnerException ?? failure), failure);
        }
    }

    public void Write(PixelView image, string path)
    {
        using var output = File.Create(path);
        if (Path.GetExtension(path) == ".png")
        {
            PngFile.Write(image, output, invocation.Cancellation);
            return;
        }

        var source = new WholeImageSource(image, fileLength: 0);
        NetpbmWriter.Write(new(Kind: image.Layout.Channels == 1 ? 5 : 6, source.Image), source, output);
    }
}
