using WaveletCodec.Cli.Files.Formats;
using WaveletCodec.Cli.Files.Netpbm;
using WaveletCodec.Lab;

namespace WaveletCodec.Cli.Sweeps;

/// <summary>Lends the tool's image formats to the lab.</summary>
internal sealed class SweepFiles(Invocation invocation, Limits limits) : IImageFiles
{
    /// <summary>A file, or the images in and below a folder, in an order that is the same on every machine.</summary>
    public static string[] Expand(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        var visible = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
        string[] images = Failure.About(path, () => Directory.GetFiles(path, "*", visible).Where(ImageFile.IsImage).Order(StringComparer.Ordinal).ToArray());
        return images.Length > 0 ? images : throw new Failure(path, "The folder holds no images.");
    }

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
