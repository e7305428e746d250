using WaveletCodec.Jpeg2000.Boxes;
using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000;

/// <summary>What a JPEG 2000 file holds and how it was coded. The coding is that of its first component in its main header.</summary>
public sealed class Jpeg2000FileInfo
{
    internal Jpeg2000FileInfo(Canvas canvas, Parameters parameters, Wrapper wrapper, long length)
    {
        var picture = new Picture(canvas, parameters, wrapper);
        ComponentStyle style = parameters.Style(0);
        bool isHighThroughput = style.BlockStyle.HasFlag(BlockStyle.HighThroughput);
        Format = wrapper.IsBare ? (isHighThroughput ? Jpeg2000Format.Jhc : Jpeg2000Format.J2k) : isHighThroughput ? Jpeg2000Format.Jph : Jpeg2000Format.Jp2;
        (Width, Height, Layout, Metadata, IsCmyk) = (picture.Area.Width, picture.Area.Height, picture.Layout, wrapper.Metadata, wrapper.Space == ColorSpace.Cmyk);
        (Components, Tiles, Length) = (canvas.Components.AsReadOnly(), (int)(canvas.TilesAcross * canvas.TilesDown), length);
        (Levels, Layers, IsReversible) = (style.Levels, parameters.TileStyle.Layers, style.IsReversible);
    }

    /// <summary>The block coder and the container.</summary>
    public Jpeg2000Format Format { get; }

    /// <summary>The picture's pixels per row.</summary>
    public int Width { get; }

    /// <summary>The picture's number of rows.</summary>
    public int Height { get; }

    /// <summary>What a decoded pixel holds, or null where only <c>DecodeComponents</c> can read the file.</summary>
    public PixelLayout? Layout { get; }

    /// <summary>Whether the container says that the first four channels are cyan, magenta, yellow and black.</summary>
    public bool IsCmyk { get; }

    /// <summary>The profile, resolution, EXIF and XMP. Other XML and UUID boxes are the extras <c>jp2:xml</c> and <c>jp2:uuid</c>.</summary>
    public ImageMetadata Metadata { get; }

    /// <summary>The codestream's components, before any palette or change of colour that the container asks for.</summary>
    public IReadOnlyList<Jpeg2000Component> Components { get; }

    /// <summary>The whole file's size in bytes.</summary>
    public long Length { get; }

    /// <summary>The number of tiles.</summary>
    public int Tiles { get; }

    /// <summary>The number of decomposition levels.</summary>
    public int Levels { get; }

    /// <summary>The number of quality layers.</summary>
    public int Layers { get; }

    /// <summary>Whether the wavelet is the reversible 5/3. Such a file is lossless, unless its encoder left out passes.</summary>
    public bool IsReversible { get; }
}
