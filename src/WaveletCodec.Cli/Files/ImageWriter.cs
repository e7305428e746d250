using WaveletCodec.Cli.Files.Formats;
using WaveletCodec.Cli.Files.Netpbm;

namespace WaveletCodec.Cli.Files;

/// <summary>Takes decoded rows to an image file: Netpbm band by band, the other formats whole.</summary>
internal sealed class ImageWriter
{
    private const int UsualJpegQuality = 95;

    private readonly OutputFormat format;
    private readonly int? quality;
    private readonly bool strips;

    public ImageWriter(OutputFormat format, int? quality, bool strips)
    {
        if (quality is not null && format != OutputFormat.Jpeg && format != OutputFormat.Webp)
        {
            throw new UsageException($"--quality is for JPEG and WebP; {format.Name} is lossless.");
        }

        (this.format, this.quality, this.strips) = (format, quality, strips);
    }

    /// <summary>Returns a warning for each thing that the format could not hold.</summary>
    public IReadOnlyList<string> Write(WaveletReader reader, OutputFile output, CancellationToken cancellation)
    {
        var fit = new Fit(reader.Image, format, strips);
        ImageSource source = new DecodedSource(reader, fit.Layout, cancellation);
        if (fit.DropsAlpha)
        {
            source = new OpaqueSource(source, laysOverWhite: !format.IsNetpbm);
        }

        var metadata = fit.Metadata;
        if (fit.Turns)
        {
            source = new WholeImageSource(Exif.TurnUpright(source.ReadAll()));
            metadata = metadata with { Resolution = metadata.Resolution is null ? null : source.Image.Metadata.Resolution };
        }

        if (format.IsNetpbm)
        {
            var image = source.Image with { Metadata = metadata };
            var header = new NetpbmHeader(NetpbmKind(image), image);
            output.Reserve(header.ToBytes().Length + (header.LeastRowBytes * image.Height));
            NetpbmWriter.Write(header, source, output);
        }
        else
        {
            var whole = source.ReadAll();
            WriteWhole(new(whole.Pixels, whole.Width, whole.Height, whole.Layout) { Metadata = metadata }, fit.Packs, output, cancellation);
        }

        return fit.Warnings;
    }

    private int NetpbmKind(ImageInfo image) => image.Layout switch
    {
        _ when format == OutputFormat.Pbm => 4,
        _ when format == OutputFormat.Pam || (format == OutputFormat.Pnm && image.Metadata.Extras.ContainsKey(NetpbmHeader.TupleTypeKey)) => 7,
        { Channels: 1 } => 5,
        { Channels: 3, HasAlpha: false } => 6,
        _ => 7,
    };

    private void WriteWhole(PixelView image, bool packs, Stream output, CancellationToken cancellation)
    {
        if (format == OutputFormat.Png)
        {
            PngFile.Write(image, output, cancellation, packs);
        }
        else if (format == OutputFormat.Tiff)
        {
            TiffFile.Write(image, output, cancellation);
        }
        else if (format == OutputFormat.Jpeg)
        {
            JpegFile.Write(image, quality ?? UsualJpegQuality, output, cancellation);
        }
        else if (format == OutputFormat.Webp)
        {
            WebpFile.Write(image, quality, output, cancellation);
        }
        else
        {
            BmpFile.Write(image, output, cancellation);
        }
    }
}
