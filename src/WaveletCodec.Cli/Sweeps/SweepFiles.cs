using WaveletCodec.Lab;

namespace WaveletCodec.Cli.Sweeps;

/// <summary>Lends the tool's image formats to the lab.</summary>
internal sealed class SweepFiles(Invocation invocation, Limits limits) : IImageFiles
{
    public PixelView Read(string path)
    {
        try
        {
            return Images.Load(path, invocation, limits);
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
        var format = Path.GetExtension(path) == ".png" ? FileFormat.Png : FileFormat.Pnm;
        ImageFile.Write(new(image.Pixels, image.Width, image.Height, image.Layout, image.Stride), output, format, cancellation: invocation.Cancellation);
    }
}
